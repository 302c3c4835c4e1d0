def test_a_visitor_reads_the_rules_of_a_day_in_2013(visit, market):
    page = visit(None, "/rulebook/?day=2013-05-01")
    page.get_by_role("cell", name="There is no intraday market yet.").wait_for()
    assert page.get_by_role("cell", name="One price, the SMP").count() == 1
