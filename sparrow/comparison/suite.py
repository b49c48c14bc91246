"""A suite as the book's side of a comparison, run at the reader's own budget."""

from sparrow.algorithms import default_population
from sparrow.comparison.field import Field, Task
from sparrow.comparison.options import Options
from sparrow.comparison.questions import Refusal, check_limit
from sparrow.problems import problem
from sparrow.runs.cell import Cell
from sparrow.runs.collect import collect

SPARROWS = ["ssa", "ssa-matlab", "ssa-acu", "issa", "msssa", "ihssa"]
BASELINES = ["pso", "gwo", "de", "l-shade", "random"]  # CMA-ES would double the time
POPULATION = USUAL_RUNS = 30
FEWEST_RUNS, MOST_RUNS = 5, 51  # when the file sets their number
USUAL_BUDGET = 15_000  # 500 iterations, for the two suites that set no budget
DIM_LIMIT = 10_000


class Suite(Field):
    """Nothing is run until the reader's functions, dimensions and budget are known."""

    def task(self, name: str, stated: int | None, dim: int | None) -> Task | None:
        number = int(name.rpartition("/f")[2])
        fixed = self.title == "cec2019" or (self.title == "classical23" and number > 13)
        if stated and dim and stated != dim and not fixed:
            return None
        size = stated if fixed else stated or dim
        if size is None and not fixed and self.title != "classical23":
            raise Refusal("In which dimension N were the runs made?", "--dim N")
        check_limit(f"The dimension {size}", size or 0, DIM_LIMIT, "coordinates")
        try:
            return name, problem(name, size).dim
        except ValueError as error:
            if fixed:
                raise ValueError(f"{error} Correct the file, or its column's role.") from None
            raise Refusal(f"{error} Choose one dimension N.", "--dim N") from None

    def official_budget(self, dim: int) -> int | None:
        if self.title == "cec2022":
            return {10: 200_000, 20: 1_000_000}[dim]
        return None if self.title in ("classical23", "cec2019") else 10_000 * dim

    def plan(self, spent: list[tuple[Task, float]], runs: int, options: Options) -> list[str]:
        # A run may stop early, so the most that any run spent in a dimension is the budget.
        most = {dim: count for (_, dim), count in sorted(spent, key=lambda pair: pair[1])}
        runs = options.runs or min(max(runs, FEWEST_RUNS), MOST_RUNS)
        lines: dict[str, None] = {}
        for name, dim in sorted(dict(spent), key=lambda t: (self.chosen.index(t[0]), t[1])):
            offers = {
                "as given": options.evaluations,
                "the most in the file": round(most[dim]),
                "the official budget, since none was given": self.official_budget(dim),
                "the usual budget, since none was given and the suite sets none": USUAL_BUDGET,
            }
            why, budget = next((why, budget) for why, budget in offers.items() if budget)
            lines[f"Budget: {budget:,} evaluations a run, {why}"] = None
            self.dims[name].append(dim)
            sizes = dict.fromkeys(SPARROWS + BASELINES, POPULATION)
            sizes["l-shade"] = default_population("l-shade", dim)
            self.cells[name, dim] = [
                Cell(method, name, dim, runs=runs, population=size, evaluations=budget)
                for method, size in sizes.items()
            ]
        return [*lines, f"The book's side: {runs} runs each of {', '.join(SPARROWS + BASELINES)}"]

    def fetch(self) -> None:
        found = collect([cell for cells in self.cells.values() for cell in cells], title=self.title)
        for task, cells in self.cells.items():
            self.records[task] = [found.records[cell.key] for cell in cells]
