"""`python -m evenrota`."""

from evenrota.cli import main

if __name__ == "__main__":
    main()
