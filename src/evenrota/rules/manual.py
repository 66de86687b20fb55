"""The tables of docs/rules.md, from the catalogue. Run this module to print them."""

from evenrota.rules.catalogue import CATALOGUE, SWITCHES


def tables() -> tuple[str, str]:
    """Return the named rules and the usual ones, in Markdown."""
    named = [f"| `{row.name}` | {row.sentence.format(f'**{row.blank.value}**')} |" for row in CATALOGUE]
    usual = [f"| `{switch.name}` | {switch.sentence} |" for switch in SWITCHES]
    return (
        "\n".join(["| Name | With a value, it says |", "|---|---|", *named]),
        "\n".join(["| Name | Wish |", "|---|---|", *usual]),
    )


if __name__ == "__main__":
    print(*tables(), sep="\n\n")
