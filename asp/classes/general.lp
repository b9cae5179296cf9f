% Place/transition nets: any structure, any weights.

class_has(weights; single_places).
class_allows(copies).
also_called("none").
