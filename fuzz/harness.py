"""What the targets share."""

import sys
from pathlib import Path

import atheris


def fuzz(target, examples):
    """Puts the examples in the corpus, unless one saved input is being repeated, and hands over."""
    corpus = Path(sys.argv[1])
    if corpus.is_dir():
        for number, example in enumerate(examples):
            (corpus / f"example-{number}").write_bytes(example)
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
