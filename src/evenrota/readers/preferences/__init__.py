"""What each chore costs each person."""
