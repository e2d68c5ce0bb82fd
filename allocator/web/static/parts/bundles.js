// Bundles of evidence: exporting one, and checking one that someone has sent.

import { formOf, post, present } from "../api.js";
import { fill, h, save } from "../dom.js";
import { counted, day, number } from "../words.js";
import { field, form, text, values } from "./forms.js";
import { cautions, loading, verdictBadge } from "./notices.js";
import { freshness } from "./stale.js";
import { codes, pairs, table } from "./table.js";
import { dropZone, send } from "./upload.js";

export const headField = () =>
  text({
    name: "head",
    class: "code",
    pattern: "\\s*[0-9a-fA-F]{64}\\s*",
    title: "64 hexadecimal digits",
    placeholder: "Optional",
  });

export const damage = (heading, problems) =>
  h(
    "div.notice.error",
    h("b", heading),
    h(
      "ul",
      problems.slice(0, 100).map((each) => h("li", each.message)),
    ),
  );

/** Saves the bundle, and gives what to say of it. */
export async function exportEvidence(request) {
  const { file, base64, head, mpans, decisions, warnings } = await post("audit/exports", request);
  save(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]), file);
  return [
    h(
      "div.notice",
      h("b", `${file} holds ${counted(decisions, "decision")} of ${counted(mpans, "MPAN")}.`),
      h("p", "Give its reader this head hash by another way, so that they can tell that the bundle is yours."),
      pairs([["Head hash", h("code", head)]]),
    ),
    cautions(warnings),
  ];
}

export function bundleChecker(limit) {
  const [progress, output] = [h("div"), h("div.stack")];
  const signer = text({ name: "signer", class: "code", maxlength: 200, placeholder: "Optional" });
  const again = h("button", { hidden: true }, "Check it again");
  let file = null;
  const entry = form(
    "form.stack",
    check,
    h(
      "div.row",
      h("div.wide", field("The head hash that its sender gave you", headField())),
      h("div.wide", field("The fingerprint of their key, if they sign", signer)),
      again,
    ),
    dropZone("Drop a bundle here, or choose it", "A zip of evidence. Nothing in it is imported.", false, ([chosen]) => {
      file = chosen;
      check();
    }),
  );
  const fresh = freshness(entry, output, () => values(entry), "The boxes above have changed since this was checked.");

  function check() {
    again.hidden = !file;
    if (!file || !entry.reportValidity()) return;
    const body = formOf(Object.entries(present({ file, ...values(entry) })));
    fresh.mark();
    fill(output);
    return loading(output, async () => {
      const job = await send("audit/bundles", body, limit, progress, null).finally(() => fill(progress));
      return checked(job.name, job.outcome);
    });
  }

  return h("div.stack", entry, progress, fresh.notice, output);
}

function checked(name, outcome) {
  const { ok, head, signed_by: signer, problems, mpans, decisions, replay, listed, warnings } = outcome;
  if (!ok) return damage(`${name} does not verify.`, problems);
  const proofs = [
    outcome.signer_checked && "It is signed by the key whose fingerprint you gave.",
    outcome.kept_head_at != null && "It has the head hash that you gave.",
  ].filter(Boolean);
  const tied = proofs.length > 0;
  const ask = signer ? "the fingerprint of their key, since anyone can make a key" : "the head hash";
  const whose =
    proofs.join(" ") || `Nothing shows who made it, or that it was not rewritten whole. Ask its sender for ${ask}.`;
  const doubted = replay && replay.corrected + replay.looked_up_otherwise;
  const again = replay && [
    `${number(replay.same)} give the same result again`,
    replay.different ? `, and ${number(replay.different)} do not.` : ".",
    doubted > 0 && ` For ${number(doubted)}, this release finds other facts or figures in the recorded data.`,
    replay.amounts_left_out && " The amounts of bills and disputes are not worked out again.",
  ];
  const level = replay?.different ? "error" : tied && replay && !doubted ? "ok" : "review";
  const columns = [
    ["MPAN", (row) => row.mpan],
    ["For", (row) => day(row.on), "nowrap"],
    ["Tariff", (row) => row.tariff, "roomy"],
    ["Verdict", verdictBadge],
    ["Findings", (row) => codes(row.findings, row.status)],
  ];
  return [
    h(
      `div.notice.${level}`,
      h("b", `${name} is intact: ${counted(decisions, "decision")} of ${counted(mpans, "MPAN")}.`),
      pairs([
        ["Whose it is", whose],
        ["Signed by", signer ? h("code", signer) : "It is not signed."],
        ["Decided again", again],
        ["Head hash", h("code", head)],
      ]),
    ),
    cautions(warnings),
    h("div.capped", table("The bundle's decisions", columns, listed)),
  ];
}
