.model petrasp
.inputs r
.outputs k
.internal x
.dummy d
# petrasp-name place r_x =%3Cr+%2Cx+%3E
# petrasp-name place x_d =%3Cx+%2Cd%3E
# petrasp-name place d_k =%3Cd%2Ck+%3E
# petrasp-name place k_r =%3Ck+%2Cr-%3E
# petrasp-name place r_x_2 =%3Cr-%2Cx-%3E
# petrasp-name place x_d_1 =%3Cx-%2Cd/1%3E
# petrasp-name place d_1_k =%3Cd/1%2Ck-%3E
# petrasp-name place k_r_2 =%3Ck-%2Cr+%3E
.graph
r+ r_x
x+ x_d
d d_k
k+ k_r
r- r_x_2
x- x_d_1
d/1 d_1_k
k- k_r_2
r_x x+
x_d d
d_k k+
k_r r-
r_x_2 x-
x_d_1 d/1
d_1_k k-
k_r_2 r+
.marking {k_r_2}
.end
