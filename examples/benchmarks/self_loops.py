"""How the open ⇢ edges and the work of synthesis grow with the number of self-loops. Prints a Markdown table.

Each net is a live marked graph: a ring of transitions, each with a second input place filled by a random other one.
Some transitions get a self-loop that reads one of their two places, which keeps the net in brac and in wcp.
"""

import argparse
from collections import Counter
from random import Random
from statistics import mean

from pyasp_bridge import Net, Place, reachability_graph
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.target import Target
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.rule_statistics import rule_statistics
from pyasp_bridge.synthesis.solve import decide, verified_net

COLUMNS = ("class", "self-loops", "⇢ edges", "left open", "systems solved", "at most", "preset searches, at most")


def net_with_loops(seed: int, transitions: int, loops: int) -> Net:
    """The same seed gives the same marked graph, and the same first self-loops."""
    random = Random(seed)
    places = []
    for consumer in range(transitions):
        other = random.choice([t for t in range(transitions) if t != consumer])
        for producer in ((consumer - 1) % transitions, other):
            # Every cycle has an arc that leads back, and so a token.
            tokens = random.randint(1, 2) if producer > consumer else int(random.random() < 0.2)
            places.append((tokens, {f"t{consumer}": 1}, {f"t{producer}": 1}))
    read = [2 * host + random.randrange(2) for host in random.sample(range(transitions), transitions)]
    for loop, place in enumerate(read[:loops]):
        for arcs in places[place][1:]:
            arcs[f"loop{loop}"] = 1
    names = (*(f"t{t}" for t in range(transitions)), *(f"loop{loop}" for loop in range(loops)))
    return Net(names, tuple(Place(f"p{number}", *place) for number, place in enumerate(places)))


def work(net: Net, net_class: str) -> Counter[str]:
    """Up to the first net, without tidying it."""
    question = Question(Specification.of_whole(reachability_graph(net)), Target(net_class))
    verified_net(question, decide(question))
    return question.run.stats + rule_statistics(question)


def row(net_class: str, loops: int, counts: list[Counter[str]]) -> list[str]:
    dashed, settled = (mean(count[key] for count in counts) for key in ("dashed edges", "edges settled"))
    systems, searches = ([count[key] for count in counts] for key in ("systems solved", "preset searches"))
    means = (f"{value:.1f}" for value in (dashed, dashed - settled, mean(systems)))
    return [net_class, str(loops), *means, str(max(systems)), str(max(searches))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--transitions", type=int, default=16, help="besides the self-loops (default: 16)")
    parser.add_argument("--nets", type=int, default=10, help="for each row (default: 10)")
    options = parser.parse_args()
    print(f"| {' | '.join(COLUMNS)} |\n|---|{'--:|' * (len(COLUMNS) - 1)}")
    for net_class in ("wcp", "brac"):
        for loops in (0, *(1 << power for power in range(options.transitions.bit_length()))):
            counts = [work(net_with_loops(seed, options.transitions, loops), net_class) for seed in range(options.nets)]
            print(f"| {' | '.join(row(net_class, loops, counts))} |", flush=True)


if __name__ == "__main__":
    main()
