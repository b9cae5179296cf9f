"""Write nets/irregular: state machines that synchronise at random, as the parts of a real model do."""

from collections import defaultdict
from pathlib import Path
from random import Random
from typing import NamedTuple

from pyasp_bridge import Net, Place, write

FOLDER = Path(__file__).parent / "nets" / "irregular"


class Recipe(NamedTuple):
    machines: int
    states: int
    transitions: int
    joint: float
    """The chance that a transition takes in one more machine."""
    reading: float = 0.0
    """The chance that such a machine is only looked at."""
    tokens: int = 1
    """In the first machine. Its arcs may weigh as much."""
    is_acyclic: bool = False
    is_asymmetric: bool = False
    """Whether the further machines first commit themselves to the transition, which nests the postsets."""
    seed: int = 0


RECIPES = {
    "machine": Recipe(1, 16, 40, 0.0),
    "loose": Recipe(4, 30, 40, 0.05, seed=2),
    "tight": Recipe(5, 6, 70, 0.6),
    "reading": Recipe(5, 6, 60, 0.6, reading=0.7),
    "crowded": Recipe(4, 6, 200, 0.7, reading=0.3),
    "weighted": Recipe(4, 5, 36, 0.4, tokens=3),
    "acyclic": Recipe(4, 100, 250, 0.9, is_acyclic=True),
    "asymmetric": Recipe(3, 30, 40, 0.8, is_acyclic=True, is_asymmetric=True),
    # Few seeds leave it open for long whether there is an ac net. The first of these has one, and the second none.
    "nested": Recipe(3, 30, 30, 0.9, seed=16),
    "chained": Recipe(3, 30, 30, 0.9, seed=6),
}


def irregular_net(recipe: Recipe) -> Net:
    """Each transition is made to fire in a marking that the earlier ones reach."""
    consume, produce = (defaultdict[str, dict[str, int]](dict) for _ in range(2))
    rng, reached = Random(recipe.seed), [[0] * recipe.machines]
    for transition in (f"t{number}" for number in range(recipe.transitions)):
        marking = rng.choice(reached if recipe.is_acyclic else reached[-4:]).copy()
        for rank, machine in enumerate(rng.sample(range(recipe.machines), recipe.machines)):
            if rank and rng.random() >= recipe.joint:
                break
            weight, state = 1 if machine else rng.randint(1, recipe.tokens), marking[machine]
            if not rank or rng.random() >= recipe.reading:
                later = [other for other in range(recipe.states) if other > state] or [state]
                marking[machine] = rng.choice(later if recipe.is_acyclic else [*later[:1] * 3, rng.randint(0, state)])
            place = f"m{machine}_{state}"
            if rank and recipe.is_asymmetric:
                step, ready = f"{transition}_{machine}", f"ready_{transition}_{machine}"
                consume[place][step] = produce[ready][step] = weight
                place = ready
            consume[place][transition] = produce[f"m{machine}_{marking[machine]}"][transition] = weight
        reached.append(marking)
    initial = {f"m{machine}_0": 1 if machine else recipe.tokens for machine in range(recipe.machines)}
    places = tuple(Place(name, initial.get(name, 0), consume[name], produce[name]) for name in consume | produce)
    return Net(tuple(sorted({transition for place in places for transition in place.consume})), places)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, recipe in RECIPES.items():
        write(irregular_net(recipe), FOLDER / f"{name}.apt")
