from dataclasses import replace
from pathlib import Path

import pytest

from kplex import InputError
from kplex_explorer.experiments.jobs import JobLimits, Measurement
from kplex_explorer.experiments.results_file import ResultsFile, default_path

SAVED = Path("saved.jsonl")
RUN = Measurement(6, 6, True, 41, 0.5, None, "0.1.0")


def test_a_file_cut_anywhere_keeps_its_whole_lines_and_takes_more(jobs_for):
    first, second, third, _ = jobs_for("karate")
    results = ResultsFile(SAVED)
    results.save(first, RUN)
    results.save(second, RUN)
    whole = SAVED.read_bytes()
    ends = [position for position, byte in enumerate(whole) if byte == ord("\n")]
    for length in [0, 5, *(end + step for end in ends for step in (-9, -1, 0, 1))]:
        SAVED.write_bytes(whole[:length])
        ResultsFile(SAVED).save(third, RUN)
        results = ResultsFile(SAVED)
        found = [results.find(job) == RUN for job in (first, second, third)]
        assert found == [length >= ends[1], length >= ends[2], True]
        assert results.damaged_lines == 0


def test_damaged_lines_are_passed_over_and_the_latest_run_wins(jobs_for):
    job = jobs_for("karate")[0]
    ResultsFile(SAVED).save(job, RUN)
    ResultsFile(SAVED).save(job, replace(RUN, nodes=42))
    ResultsFile(SAVED).save(job, replace(RUN, nodes="many"))
    SAVED.write_bytes(SAVED.read_bytes() + b"\xff\0\n[1]\n")
    results = ResultsFile(SAVED)
    assert (results.find(job).nodes, results.damaged_lines) == (42, 3)


def test_only_the_same_file_read_and_limited_the_same_way_is_reused(jobs_for):
    Path("graph.txt").write_text("a b\n")
    job, other_bound, *_ = jobs_for("graph.txt")
    ResultsFile(SAVED).save(job, RUN)
    Path("graph.txt").write_text("a c\n")
    other_columns = replace(job.file.source, columns=("2", "3"))
    others = [
        other_bound,
        jobs_for("graph.txt")[0],
        replace(job, k=3),
        replace(job, limits=JobLimits(61.0)),
        replace(job, limits=JobLimits(60.0, 1000)),
        replace(job, file=replace(job.file, source=other_columns)),
    ]
    results = ResultsFile(SAVED)
    assert results.find(job) == RUN
    assert not any(map(results.find, others))


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ("my thesis, with no line end", "is not a results file"),
        ('{"version": 1}\n', "is not a results file"),
        ('{"format": "kplex-results", "version": 2}\n{"half', "has version 2"),
    ],
)
def test_a_foreign_or_newer_file_is_left_alone(contents, cause):
    SAVED.write_text(contents)
    with pytest.raises(InputError, match=cause):
        ResultsFile(SAVED)
    assert SAVED.read_text() == contents


def test_without_a_state_folder_the_default_is_the_current_one():
    Path(".state").write_text("a file in the way")
    assert default_path().parent == Path()
