class Refusal:
    """Why a request is turned down: a fixed code, a plain sentence and the article behind it."""

    def __init__(self, code: str, sentence: str, article: str) -> None:
        self.code = code
        self.sentence = sentence
        self.article = article

    def __str__(self) -> str:
        return f"{self.code}: {self.sentence} ({self.article})"
