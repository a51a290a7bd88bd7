"""Random plans on several calendars have the naive method's dates, slack and criticality."""

import datetime

import pytest

import maxgrowth as mg
import naive_clock as naive
from random_calendars import RandomPlan

pytestmark = pytest.mark.filterwarnings("ignore:.*have no successor")


def compare(plan, read, result, network):
    (starts, ends), main = network.times(), plan.calendars[read.calendar.name]

    def time_at(hour):
        return pytest.approx(naive.worked(main, 0, hour) / main.day_hours, abs=1e-6)

    assert result.times[-1] == time_at(ends["end"])
    assert result.quantile_date(0.8) == (last := plan.moment(ends["end"]).date())
    assert list(result.probability([last - datetime.timedelta(1), last])) == [0, 1]
    table = result.table()
    critical = network.critical()
    for row, name in enumerate(table["task"]):
        leaves = plan.project.leaves(name)
        start, end = min(map(starts.get, leaves)), max(map(ends.get, leaves))
        assert (result.start[name], result.end[name]) == (time_at(start), time_at(end)), name
        days = table["start_date"][row], table["end_date"][row]
        assert days == (plan.moment(start).date(), plan.moment(end).date()), name
        if name in plan.hours:
            # The naive method tries only whole hours.
            least, found = network.slack(name), result.slack[name] * plan.day_hours(name)
            assert least - 1e-4 <= found <= least + 1 + 1e-4, name
        else:
            assert result.slack[name] == pytest.approx(min(map(result.slack.get, leaves)))
        if has_several_calendars(read):
            assert result.criticality[name] == any(leaf in critical for leaf in leaves), name
        else:
            assert result.criticality[name] == (result.slack[name] == 0)


def has_several_calendars(plan):
    return any(plan.task_calendars) or any(link.calendar for link in plan.links)


@pytest.mark.parametrize("seed", range(80))
def test_the_plan_and_a_longer_scenario(seed):
    plan = RandomPlan(seed)
    read, firsts = plan.plan(), plan.firsts()
    result = mg.schedule(read, target=plan.target)
    compare(plan, read, result, plan.network(plan.hours, firsts))
    assert result.planned_date == result.quantile_date(0.5)

    # These are not the plan, so they go through the kernels.
    late = str(plan.rng.choice(list(plan.hours)))
    risk = mg.Risk("late", [late], delay=6 / plan.day_hours(late))
    hours = {name: 3 * own + 6 * (name == late) for name, own in plan.hours.items()}
    result = mg.schedule(read, uncertainty=3, risks=[risk], target=plan.target, size=70)
    assert not result.exact
    compare(plan, read, result, plan.network(hours, firsts))
