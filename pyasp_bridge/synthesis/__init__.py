"""From a specification to regions that make a net of the class, or to a proof that there are none."""
