"""What each address does. The first part of a path names the kind of link, which the guard has checked."""
