
\\ Genus 2 curves downloaded from the LMFDB on 1 May 2025.

\\ Each entry has the form:
\\    [Label, Conductor, Torsion, Equation]

columns = ["label", "cond", "torsion_subgroup", "eqn"];
data = {[
["169.a.169.1", 169, "[19]", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]],
["249.a.249.1", 249, "[14]", [[0, 1, 1], [1, 0, 0, 1]]]
]};

curve(row) =
{
    model = apply(Polrev, row[4]);
    return(model);
}
