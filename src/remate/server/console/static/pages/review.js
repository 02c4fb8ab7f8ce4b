// Claims against trades, with the step that each waits for (5.086, 5.087).

import { h } from "../core/dom.js";
import { count, countdown, words } from "../core/format.js";
import { panels } from "../core/store.js";
import { records } from "../parts/answer.js";
import { card, empty, figure, pill, table } from "../parts/bits.js";
import { commandButton } from "../parts/command.js";

export const review = {
  title: "Review",
  isForStaff: true,
  panels: () => ["claims"],
  draw() {
    const open = panels.claims.filter((claim) => claim.is_open);
    const ended = panels.claims.filter((claim) => !claim.is_open);
    const actions = [commandButton("Review trades", "review-trades"), commandButton("Cancel a trade", "cancel-trade")];
    return [
      h("div.title", h("h1", "Trades under review"), h("div.buttons", actions)),
      open.length ? open.map(openClaim) : h("section.card", empty("No claim is open.")),
      ended.length > 0 && card("Ended claims", null, table(ENDED, ended)),
    ];
  },
};

const claimant = (claim) => claim.member ?? "the exchange";

const ENDED = [
  ["Claim", (claim) => claim.claim],
  ["Outcome", (claim) => pill(words(claim.progress), claim.progress === "cancelled" ? "bad" : "idle")],
  ["Reason", (claim) => words(claim.reason)],
  ["By", claimant],
  ["Trades", (claim) => claim.trades],
  ["Cause", (claim) => claim.cause, "prose"],
];

function openClaim(claim) {
  const own = { claim: claim.claim };
  const left = claim.end - panels.session.time;
  const actions = h(
    "div.buttons",
    { key: claim.claim },
    claim.reason === "error" && claim.progress !== "in-review" && commandButton("Put under review", "review-claim", own),
    commandButton("Let them stand", "decide-claim", { ...own, decision: "uphold" }),
    commandButton("Cancel the trades", "decide-claim", { ...own, decision: "cancel" }),
  );
  const figures = h(
    "dl.figures",
    figure("Progress", pill(words(claim.progress), "warn")),
    claim.end > 0 && figure("Next step due in", left > 0 ? countdown(left) : "overdue", left < 60 ? "down" : ""),
    figure("Reason", words(claim.reason)),
    figure("Raised by", claimant(claim)),
    claim.awaiting && figure("Awaiting", claim.awaiting),
    figure("Trades", [count(claim.count), claim.count > claim.rows.length && h("small", ` (${claim.rows.length} shown)`)]),
    claim.cause && figure("Cause", claim.cause, "prose"),
  );
  return card(`Claim ${claim.claim}`, actions, figures, records(claim.rows));
}
