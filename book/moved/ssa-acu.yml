# Released anchors, each with what holds its result.
the-two-maps: ssa-acu-figure-2
accuracy: ssa-acu-table-1
wins-and-losses: ssa-acu-table-1b
ssa-acu-win-counts: ssa-acu-claim-more-accurate
convergence: ssa-acu-figure-5
where-the-numbers-differ: what-we-discovered
the-differences-that-remain: ssa-acu-explanations
what-this-does-to-the-paper-s-conclusion: ssa-acu-against-pso
ssa-acu-scouts: ssa-acu-readings
ssa-acu-undamped-pso: ssa-acu-readings
which-change-earns-the-gain: ssa-acu-ablation
readings-and-departures: open-readings
rerun-it: costs-and-versions
ssa-acu-effect-of-r: ssa-acu-claim-map-is-more-even
ssa-acu-verdict-map: ssa-acu-table-1
ssa-acu-before-and-after: ssa-acu-explanations
