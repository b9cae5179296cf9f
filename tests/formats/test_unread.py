import pytest
from support.files import parsed

from pyasp_bridge import InputError


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("x.csv", "case,activity,timestamp\n1,open,2024-01-01\n1,pay,2024-01-02", "an event log.*--format traces"),
        ("x.csv", "concept:name;org:resource;case:concept:name\nopen;Ann;1", "an event log"),
        ("x.csv", "Case ID,Activity\n1,open", "an event log"),
        ("x.tsv", "case\tactivity\tstart\tend\n1\topen\t3\t4", "an event log"),
        ("x.txt", "Fall,Schritt,Zeit\n1,auf,01.02.2024 10:00\n1,zu,01.02.2024 11:00", "an event log"),
        (None, "1,open,2024-01-01T10:00\n1,pay,2024-01-02T10:00", "an event log"),
        ("x.mxml", "<WorkflowLog><Process/></WorkflowLog>", "an MXML event log"),
        ("x.json", '{"ocel:events": {}}', "an object-centric event log"),
        ("x.tsml", '<?xml version="1.0"?>\n<tsml label="x"><state id="s"/></tsml>', "a transition system of ProM"),
        ("x.xml", '<?xml version="1.0"?>\n<?xml-stylesheet href="a"?>\n<Snoopy version="2"/>', "a net of Snoopy"),
        (None, "pn [mutex]\n{\nplaces:\n  p = 1;\n}", "a net of Snoopy or Marcie"),
        (None, "11\n    de.renew.gui.CPNDrawing 0\n", "a drawing of Renew"),
        ("x.rnw", "something else", "a drawing of Renew"),
        (None, "load train.ndr\ndup\nmerge 2", "a script of TINA"),
        ("x.tpn", "tr a p -> q\ndup\nmerge 2", "a script of TINA"),
        (None, "tr a p -> q\ndup\nmerge 2", "a script of TINA"),
        ("x.tpn", 'place "p" init 1;\nplace "q";\ntrans "t" in "p" out "q";', "a net of ProM or Woflan"),
        (None, "s 50.0 50.0 0\ns 150.0 50.0 1\ne 0 1 a n\nh x", "a drawing of an automaton from TINA"),
        ("x.bpmn", '<b:definitions xmlns:b="urn:BPMN/MODEL"/>', "a BPMN model"),
    ],
)
def test_a_file_that_is_not_read_is_named_for_what_it_is(name, text, kind):
    with pytest.raises(InputError, match=f"this is {kind}"):
        parsed(text, name=name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.csv", "case,source,activity,target,time\n1,s,a,t,2024-01-01"),
        ("x.csv", "start,activity,end\ns,a,t"),
        ("x.csv", "2024-01-01,a,2024-01-02\n2024-01-02,a,2024-01-01"),
        ("x.tpn", "tr a p -> q\npl p (1)"),
        ("x.txt", "place order;\nnew\nmerge 2\nnew dup"),
    ],
)
def test_a_likeness_refuses_nothing(name, text):
    assert parsed(text, name=name)[0]
