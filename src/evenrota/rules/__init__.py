"""What rules mean for one problem: whom and what they cover, their names, and their words."""
