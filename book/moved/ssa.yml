# Released anchors, each with what holds its result.
test-functions: ssa-table-1
paths-of-the-sparrows: ssa-figure-1
accuracy-and-stability: ssa-table-4
speed-of-convergence: ssa-figure-3
engineering-problems: ssa-table-5
ssa-the-number-of-scouts: ssa-explanations
pso-the-speed-limit: ssa-explanations
ssa-scouts: ssa-other-verdicts
ssa-speed-limits: ssa-other-verdicts
gsa-and-gwo: where-the-numbers-differ
gsa-a-constant-in-f19: ssa-hartmann
what-is-explained: ssa-explanations
ssa-before-and-after: ssa-explanations
rows-that-contradict-themselves: ssa-contradictions
try-a-variant-of-your-own: ssa-variant
readings-and-departures: open-readings
rerun-it: costs-and-versions
