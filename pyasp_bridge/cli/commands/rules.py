"""petrasp rules: list the rules of the theory."""

import argparse
import json
from dataclasses import replace

from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.coverage import add_coverage_options, print_coverage, wants_coverage
from pyasp_bridge.cli.tables import aligned, natural_order
from pyasp_bridge.cli.target_options import add_class_option, add_side_conditions, target_of
from pyasp_bridge.cli.theory_options import add_theory_options, theory_of
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.target import CLASSES
from pyasp_bridge.theory.derivation import Rule, derive_from
from pyasp_bridge.theory.facts import side_condition_facts
from pyasp_bridge.theory.standing import standings


def configure(parser: argparse.ArgumentParser) -> None:
    add_class_option(parser, default=None)
    parser.add_argument("-v", "--verbose", action="store_true", help="give each rule's sentence too")
    parser.add_argument("--json", action="store_true", help="print the rules as JSON")
    add_side_conditions(parser)
    add_theory_options(parser)
    add_coverage_options(parser)
    parser.epilog = """\
A necessary rule is true of every net of the class that solves the LTS; a rule without loss, of some such net.
The shipped ones are proved for all nets, or tested on small ones. Yours are unchecked here: see `petrasp prove`.

examples:
  petrasp rules                       every rule, and the classes that it holds for
  petrasp rules --class wcp --pure -v  only those in force for one target
  petrasp rules --coverage --class wcp  how many small LTS without a wcp net each rule refutes"""


def execute(options: argparse.Namespace) -> int:
    if wants_coverage(options):
        return print_coverage(options)
    chosen = target_of(options)
    theory = theory_of(options, chosen)
    rules: dict[str, Rule] = {}
    classes: dict[str, list[str]] = {}
    for name in [options.net_class] if options.net_class else CLASSES:
        target = replace(chosen, net_class=name)
        facts = [*side_condition_facts(target), *(("switched_off", term) for term in theory.without)]
        rules |= derive_from(facts, target, theory).rules
        for rule in rules.values():
            classes.setdefault(rule.id, []).extend([name] if rule.active else [])
    listed = [rules[name] for name in sorted(rules, key=natural_order) if classes[name] or not options.net_class]
    status = standings(listed, theory)
    if options.json:
        entries = [_entry(rule, status[rule.id], classes[rule.id]) for rule in listed]
        print(json.dumps({"version": JSON_VERSION, "rules": entries}, indent=2))
        return exit_codes.SUCCESS
    rows = [(rule.id, rule.kind, status[rule.id], rule.source, _listing(classes[rule.id])) for rule in listed]
    header, *lines = aligned([("rule", "kind", "status", "source", "classes"), *rows])
    print(header)
    for line, rule in zip(lines, listed, strict=True):
        print(f"{line}\n    {rule.sentence}" if options.verbose else line)
    return exit_codes.SUCCESS


def _entry(rule: Rule, status: str, classes: list[str]) -> dict[str, object]:
    described = {"id": rule.id, "kind": rule.kind, "status": status, "classes": classes}
    return described | {"source": rule.source, "sentence": rule.sentence}


def _listing(classes: list[str]) -> str:
    return "all" if len(classes) == len(CLASSES) else " ".join(classes) or "none"
