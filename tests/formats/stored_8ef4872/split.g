.model petrasp
.dummy a b
.graph
a p1 p3
b/1 p0 p4
b/2 p0 p1
p0 a
p1 a b/1
p2 b/1
p3 b/1
p4 b/2
.capacity p0=2 p3=2 # petrasp-bounds
.marking {p0 p1 p2}
.end
