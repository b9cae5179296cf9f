% Plain nets: no arc weight above 1.

class_has(plain; single_places).
class_allows(copies).
lies_within("homogeneous").
