"""Choose a method, run it, and have the judge certify what comes back."""
