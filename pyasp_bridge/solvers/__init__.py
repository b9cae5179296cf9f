"""Adapters to clingo, clingcon and HiGHS, and the search for one region that builds on them."""
