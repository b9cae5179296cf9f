"""What the processes of a run tell each other."""

from itertools import islice

from pyasp_bridge.models.tuning.workbench import Reuse
from pyasp_bridge.theory.selection import EVERY_RULE
from pyasp_bridge.workbench.claims import evaluation
from pyasp_bridge.workbench.claims.catalogue import find_claims
from pyasp_bridge.workbench.claims.conclusions import Conclusions
from pyasp_bridge.workbench.claims.shared_cache import SharedCache
from pyasp_bridge.workbench.instances.small_lts import small_lts
from pyasp_bridge.workbench.runs.checker import Checker, Job


def test_an_entry_counts_only_once_its_line_is_whole(tmp_path):
    mine, theirs = (SharedCache(str(tmp_path), name, Reuse()) for name in ("mine", "theirs"))
    theirs.put(b"one", 0)
    theirs.put(b"two", ("a", 1))
    theirs.exchange()
    whole = (file := tmp_path / "theirs.cache").read_bytes()
    file.write_bytes(whole[:-3])
    mine.exchange()
    assert (mine.take(b"one"), mine.take(b"two")) == (0, None)
    file.write_bytes(whole)
    mine.exchange()
    assert mine.take(b"two") == ("a", 1)


def test_a_lost_folder_is_no_error(tmp_path):
    shared = SharedCache(str(tmp_path / "gone"), "mine", Reuse())
    shared.put(b"key", b"value")
    shared.exchange()
    assert shared.take(b"key") is None


def test_a_second_checker_grounds_nothing_again_and_counts_the_same(tmp_path, monkeypatch):
    job = Job(tuple(find_claims(["case-5", "case-6", "theorem-1", "triangle-1"], EVERY_RULE)))
    instances, wanted = list(small_lts(3, 2, solvable_only=True)), range(len(job.claims))
    first, second = (SharedCache(str(tmp_path), name, Reuse()) for name in ("first", "second"))
    expected = Checker(job).check(instances, wanted)
    assert Checker(job, shared=first).check(instances, wanted) == expected
    monkeypatch.delattr(evaluation, "Grounded")
    monkeypatch.delattr(Conclusions, "_derived")
    assert Checker(job, shared=second).check(instances, wanted) == expected
    assert expected[0].met_premise


def test_a_checker_goes_on_where_the_entries_of_another_end(tmp_path):
    job = Job(tuple(find_claims(["case-5", "rules"], EVERY_RULE)))
    instances = list(small_lts(3, 2, solvable_only=True))
    expected = Checker(job).check(instances, [0, 1])
    Checker(job, shared=SharedCache(str(tmp_path), "first", Reuse())).check(instances, [0, 1])
    entries = tmp_path / "first.cache"
    entries.write_bytes(b"".join(entries.read_bytes().splitlines(keepends=True)[::2]))
    assert Checker(job, shared=SharedCache(str(tmp_path), "second", Reuse())).check(instances, [0, 1]) == expected


def test_only_later_shards_drop_a_refuted_claim(tmp_path):
    job = Job(tuple(find_claims(["literal-4", "case-5"], EVERY_RULE)))
    instances = list(islice(small_lts(4, 3, solvable_only=True), 400))
    first, second = (Checker(job, shared=SharedCache(str(tmp_path), name, Reuse())) for name in ("first", "second"))
    assert first.check(instances, [0], shard=5)[0].counterexample
    few = instances[:30]
    expected = Checker(job).check(few, [0, 1])
    assert expected[0].instances
    for checker in (first, second):
        assert checker.check(few, [0, 1], shard=6) == {1: expected[1]}
        assert checker.check(few, [0, 1], shard=4) == expected
