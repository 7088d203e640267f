\\ A note
columns = ["label", "coeffs", "p"];
data = {[
["a", [6, 2, 1], 2],
["b", [-3, 0, 1], 3]
]};
/* helpers */
