"""A batch as data, for `--json` and `--csv`."""

from kplex_explorer.driving.export_formats import csv_cell
from kplex_explorer.experiments.batch import Batch
from kplex_explorer.experiments.jobs import record


def _runs(batch: Batch) -> list[dict[str, object]]:
    return [record(job, batch.measured[job]) for job in batch.jobs if job in batch.measured]


def json_fields(batch: Batch) -> dict[str, object]:
    return {
        "runs": _runs(batch),
        "skipped": [{"graph": name, "error": why} for name, why in batch.bad_files.items()],
        "failed": [
            {"graph": job.file.name, **job.settings(), "error": why}
            for job, why in batch.failed.items()
        ],
        "disagreements": [instance._asdict() for instance in batch.disagreements()],
        "pending": len(batch.pending),
    }


def csv_text(batch: Batch) -> str:
    """One row for each run, under the same names as in JSON."""
    runs = _runs(batch)
    rows = (map(csv_cell, run.values()) for run in runs)
    return "".join(",".join(row) + "\n" for row in (*runs[:1], *rows))
