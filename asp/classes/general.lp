% Place/transition nets: any structure, any weights.
