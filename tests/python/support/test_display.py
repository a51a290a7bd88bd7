import pickle

import maxgrowth as mg


def test_an_estimate_rounds_as_its_value():
    result = mg.estimate("BarakErdos(0.5)", atol=1e-6)
    assert (round(result, 3), round(result)) == (0.578, 1)


def test_a_sweep_is_a_list_that_shows_as_a_table():
    results = mg.sweep([mg.Constant(k + 1) for k in range(70)])
    page = results._repr_html_()
    assert (page.count("<tr>"), "(20 more)" in page) == (52, True)
    assert isinstance(results, list)
    assert pickle.loads(pickle.dumps(results)) == list(results)
    assert "<td>70 (exact" in results[-1]._repr_html_()


def test_users_text_stays_text():
    name = "<script>$x$ & \x1b"
    page = mg.schedule({name: []}, "Uniform(1, 2)", rng=1)._repr_html_()
    assert "&lt;script&gt;$x$ &amp;" in page
    assert ("<script" in page, "\x1b" in page, "80% end by" in page) == (False, False, True)
