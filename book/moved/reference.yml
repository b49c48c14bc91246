# Released anchors, each with what holds its result.
rerun-it: costs-and-versions
