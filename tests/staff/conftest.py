import pytest

from support.disk import image


@pytest.fixture(params=["kill", "stop"])
def restart(request):
    """Recovers from the journal or from a snapshot. Unless the files changed, the state must be the same."""

    def restart(x, **settings):
        before = image(x)
        if settings:
            x.configure(journal={"sync": "never"}, **settings)
        getattr(x, request.param)()
        x.start()
        assert settings or image(x) == before

    return restart
