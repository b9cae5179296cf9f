"""The smallest reasons why instances have no net: minimal witnesses, and minimal unsolvable words."""
