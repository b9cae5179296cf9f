"""Find the rules about two or three labels that a class obeys, and prove them."""
