"""One panel for each job that a peer has: how many cases each system gets right within a given time."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .checker import RIGHT
from .figures import duration
from .systems import OURS, SYSTEMS

_COLOURS = ["#0072b2", "#d55e00", "#cc79a7", "#009e73", "#e69f00", "#56b4e9", "#000000"]  # of Okabe and Ito
_DASHES = ["-", "--", ":", "-.", (0, (5, 1))]
_COLUMNS = 3
_SHORTEST = 2e-5


def _style(name: str) -> dict:
    i = [system.name for system in SYSTEMS].index(name)
    width = 2.5 if name == OURS.name else 1.6
    return {"color": _COLOURS[i % len(_COLOURS)], "linestyle": _DASHES[i % len(_DASHES)], "linewidth": width}


def draw(comparison: dict, path: Path) -> None:
    rows, limit = comparison["rows"], comparison["limit"]
    jobs = list(dict.fromkeys(row["job"] for row in [r for r in rows if len(r["results"]) > 1] or rows))
    lines = -(-len(jobs) // _COLUMNS)
    figure = Figure(figsize=(11, 3 * lines + 0.8), layout="constrained")
    for i, job in enumerate(jobs, 1):
        axes, results = figure.add_subplot(lines, _COLUMNS, i), [row["results"] for row in rows if row["job"] == job]
        for name in results[0]:
            times = sorted(max(r[name]["seconds"], _SHORTEST) for r in results if r[name]["verdict"] == RIGHT)
            axes.step([_SHORTEST, *times, limit], [*range(len(times) + 1), len(times)], where="post", **_style(name))
        axes.axhline(len(results), color="0.75", linewidth=0.8, zorder=0)
        axes.set(title=f"{job}: {len(results)} cases", xscale="log", xlim=(_SHORTEST, limit))
        axes.set_ylim(0, 1.05 * len(results))
        axes.xaxis.set_major_formatter(lambda seconds, _: duration(seconds))
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("time allowed for one case (higher and further left is better)", size="medium")
    figure.supylabel("cases answered right", size="medium")
    handles = [Line2D([], [], label=name, **_style(name)) for name in comparison["versions"]]
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles), frameon=False, handlelength=3)
    with rc_context({"svg.hashsalt": "holoseries", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
