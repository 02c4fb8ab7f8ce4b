"""What a run measured. Latencies are in microseconds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from hdrh.histogram import HdrHistogram

from remate.client.load.driver import SECOND, Driver
from remate.client.load.flow import NEW

PERCENTILES = (50, 90, 99, 99.9, 99.99)

_LONGEST = 86_400 * 1_000_000
_SLICES = 40
_TOO_BUSY = 0.8
_TOO_LATE = 0.25  # of the latency
_HARMLESS_LAG = 250
_TOO_MANY_REFUSED = 0.01


@dataclass(frozen=True)
class Slice:
    """The answers that came in one stretch of the run."""

    end_seconds: float
    per_second: int
    p50: int | None
    p99: int | None


@dataclass(frozen=True)
class Result:
    requests: int
    sent: int
    answered: int
    fills: int
    refusals: dict[str, int]
    seconds: float
    per_second: int
    latency_us: dict[str, int]
    harness_busy: float
    harness_lag_us: dict[str, int]
    problems: list[str]  # any of these fails the run
    warnings: list[str]
    timeline: list[Slice]
    histogram: str  # of the latency, in HdrHistogram's compressed base 64


def measure(driver: Driver) -> Result:
    ledgers = [line.ledger for line in driver.lines]
    span = max(max(max(ledger.answered_at, default=0) for ledger in ledgers) - driver.start, 1)
    slices, lags = _gather(driver, span)
    latency = _histogram(value for values in slices.values() for value in values)
    figures, lag = _figures(latency), _figures(_histogram(lags)) if driver.pace.rate else {}
    answered = sum(ledger.answered for ledger in ledgers)
    return Result(
        requests=driver.requests,
        sent=sum(ledger.sent for ledger in ledgers),
        answered=answered,
        fills=sum(ledger.fills for ledger in ledgers),
        refusals=dict(sum((ledger.refusals for ledger in ledgers), Counter[str]()).most_common()),
        seconds=round(span / SECOND, 6),
        per_second=answered * SECOND // span,
        latency_us=figures,
        harness_busy=round(driver.busy, 3),
        harness_lag_us=lag,
        problems=_find_problems(driver),
        warnings=[*_judge_harness(driver, figures, lag), *_judge_exchange(driver, span)],
        timeline=[_slice(number, slices[number], span) for number in range(_SLICES)] if answered else [],
        histogram=latency.encode().decode(),
    )


def _gather(driver: Driver, span: int) -> tuple[dict[int, list[int]], list[int]]:
    """The latencies by slice, and how late each request left where the exchange was not holding it back."""
    slices, lags = defaultdict(list), []
    for link, line in enumerate(driver.lines):
        for number, answered_at in enumerate(line.ledger.answered_at):
            if answered_at:
                due = driver.intended(link, number)
                stretch = (answered_at - driver.start) * _SLICES // (span + 1)
                slices[stretch].append((answered_at - due) // 1000)
                if driver.pace.rate and not line.was_blocked:
                    lags.append((line.ledger.sent_at[number] - due) // 1000)
    return slices, lags


def _histogram(values: Iterable[int]) -> HdrHistogram:
    histogram = HdrHistogram(1, _LONGEST, 3)
    for value, count in Counter(values).items():
        histogram.record_value(min(value, _LONGEST), count)
    return histogram


def _figures(histogram: HdrHistogram) -> dict[str, int]:
    if not histogram.get_total_count():
        return {}
    values = histogram.get_percentile_to_value_dict(list(PERCENTILES))
    figures = {f"p{percentile}": values[percentile] for percentile in PERCENTILES}
    return figures | {"max": histogram.get_max_value()}


def _slice(number: int, latencies: list[int], span: int) -> Slice:
    latencies.sort()
    p50, p99 = (latencies[len(latencies) * share // 100] if latencies else None for share in (50, 99))
    end = round((number + 1) * span / _SLICES / SECOND, 6)
    return Slice(end, len(latencies) * _SLICES * SECOND // span, p50, p99)


def _find_problems(driver: Driver) -> list[str]:
    ledgers = [line.ledger for line in driver.lines]
    counts = {
        "requests with no answer": sum(ledger.sent - ledger.answered for ledger in ledgers),
        "requests never sent": driver.requests - sum(ledger.sent for ledger in ledgers),
        "second answers to a request": sum(ledger.answered_twice for ledger in ledgers),
        "answers to no request": sum(ledger.strays for ledger in ledgers),
    }
    return [driver.failure] * bool(driver.failure) + [f"{what}: {n:,}" for what, n in counts.items() if n]


def _judge_harness(driver: Driver, latency: dict[str, int], lag: dict[str, int]) -> list[str]:
    # At a fixed rate it is as busy as it can be, in small batches, so there only lateness tells.
    if driver.pace.rate is None and driver.busy > _TOO_BUSY:
        return [f"The harness was the bottleneck: it was busy {driver.busy:.0%} of the time."]
    for name in ("p50", "p99") if lag else ():
        if lag[name] > max(_HARMLESS_LAG, _TOO_LATE * latency[name]):
            return [
                f"The harness was a bottleneck: at {name} it sent {lag[name]:,} µs late, "
                f"which is part of the latency of {latency[name]:,} µs."
            ]
    return []


def _judge_exchange(driver: Driver, span: int) -> list[str]:
    ledgers, rate, warnings = [line.ledger for line in driver.lines], driver.pace.rate, []
    orders = sum(ledger.flow.kinds.count(NEW, 0, ledger.sent) for ledger in ledgers)
    refused = sum(ledger.refused_orders for ledger in ledgers)
    if refused > _TOO_MANY_REFUSED * orders:
        warnings.append(f"{refused / orders:.0%} of the orders were refused, and a refusal is little work.")
    if rate and span / SECOND > 1.05 * driver.requests / rate + 0.1:
        missed = f"The rate of {rate:,} a second was not kept"
        warnings.append(f"{missed}, so the latency is that of a growing queue.")
    return warnings
