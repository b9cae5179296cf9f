"""Why no net exists: witnesses, and the words for them."""
