# Released anchors, each with what holds its result.
audit-shift-errors: audit-growth
audit-shift-ratios: audit-shift-table
audit-critical-difference: audit-league-table
where-each-rule-sends-a-sparrow: audit-flights
ssa-without-each-rule: audit-rules-off
a-search-along-the-diagonal: audit-diagonal-search
rerun-it: costs-and-versions
