import sys

from benchmarks import (
    calendars,
    cluster,
    costs,
    graphs,
    heavy_tails,
    laws,
    resources,
    schedules,
    series,
    slabs,
    sparse,
    targets,
    task_graphs,
)

GROUPS = {
    "costs": costs.run,
    "laws": laws.run,
    "targets": targets.run,
    "sparse": sparse.run,
    "heavy_tails": heavy_tails.run,
    "task_graphs": task_graphs.run,
    "graphs": graphs.run,
    "slabs": slabs.run,
    "schedules": schedules.run,
    "calendars": calendars.run,
    "series": series.run,
    "resources": resources.run,
    "cluster": cluster.run,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"there is no benchmark {min(unknown)}; choose from {', '.join(GROUPS)}")
    for name in sys.argv[1:] or GROUPS:
        print(f"\n{name}")
        GROUPS[name]()
