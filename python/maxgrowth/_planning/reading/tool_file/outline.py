"""Which of a file's tasks count, and the groups among them."""

from collections import Counter
from collections.abc import Iterator

from maxgrowth._planning.reading.tool_file.records import Record, Task

# They take their length from other tasks, and so hold nothing up.
_WITHOUT_WORK = ("LEVEL_OF_EFFORT", "WBS_SUMMARY", "HAMMOCK")


class Outline:
    """It raises ValueError if no task counts. A task's place is its index in `tasks`."""

    def __init__(self, record: Record) -> None:
        by_key = {task.key: task for task in record.tasks}
        parents = {task.parent for task in record.tasks}
        kept, self.left_out = set[str](), Counter[str]()
        self.inactive: list[Task] = []
        for task in record.tasks:
            if task.key in parents or _is_empty_summary(task, record):
                continue
            line = [task]
            while (parent := by_key.get(line[-1].parent or "")) and len(line) <= len(by_key):
                line.append(parent)
            if not all(each.is_active for each in line):
                self.left_out["inactive"] += 1
                self.inactive.append(task)
            elif task.type in _WITHOUT_WORK:
                self.left_out["level of effort"] += 1
            else:
                kept.update(each.key for each in line)
        if not kept:
            raise ValueError("it has no active tasks")
        self.tasks = [task for task in by_key.values() if task.key in kept]
        self.places = {task.key: place for place, task in enumerate(self.tasks)}
        self.groups: dict[int, list[int]] = {}
        for place, task in enumerate(self.tasks):
            if task.parent in self.places:
                self.groups.setdefault(self.places[task.parent], []).append(place)
        self.work = {i: task for i, task in enumerate(self.tasks) if i not in self.groups}
        self.open = {i: task for i, task in self.work.items() if not is_finished(task)}

    def ids(self) -> list[str]:
        """A summary's id may repeat a task's, since Primavera keeps the two kinds apart."""
        ids, seen = [""] * len(self.tasks), set()
        for place in sorted(range(len(ids)), key=self.groups.__contains__):
            task = self.tasks[place]
            code = task.id or f"#{task.key}"
            ids[place] = f"{code} #{task.key}" if code in seen else code
            seen.add(ids[place])
        return ids

    def with_its_groups(self, place: int) -> Iterator[int]:
        """The task, and then the groups that it is in, from the innermost."""
        found: int | None = place
        for _ in self.tasks:  # a faulty file may have a circle of parents
            if found is None:
                return
            yield found
            found = self.places.get(self.tasks[found].parent or "")


def is_finished(task: Task) -> bool:
    return bool(task.actual_start and task.actual_finish)


def _is_empty_summary(task: Task, record: Record) -> bool:
    if record.application == "Primavera":
        return task.type is None and not task.links
    is_the_project = record.is_microsoft and task.id == task.level == "0"
    return (task.is_summary or is_the_project) and not task.is_external
