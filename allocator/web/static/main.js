import { get } from "./api.js";
import { fill, h } from "./dom.js";
import { openKept } from "./kept.js";
import { guardClicks } from "./parts/acting.js";
import { problem } from "./parts/notices.js";
import { route } from "./router.js";
import bands from "./views/bands.js";
import bill from "./views/bill.js";
import cases from "./views/cases.js";
import claims from "./views/claims.js";
import data from "./views/data.js";
import dispute from "./views/dispute.js";
import mpan from "./views/mpan.js";
import policy from "./views/policy.js";
import portfolio from "./views/portfolio.js";
import rules from "./views/rules.js";
import trail from "./views/trail.js";
import { learnWords } from "./words.js";

const main = document.querySelector("main");

document.querySelector(".skip").addEventListener("click", (event) => {
  event.preventDefault();
  main.focus();
});
// A file dropped beside its target would otherwise replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

guardClicks();

try {
  const health = await get("health");
  const [listed, findings] = await Promise.all([get("columns"), get("findings"), openKept()]);
  const columns = new Map(listed.map((column) => [column.name, column]));
  learnWords(columns, findings);
  fill(document.querySelector("#version"), `duos ${health.version} · rule pack ${health.rule_pack.slice(0, 12)} ·`);
  route(
    main,
    { mpan, portfolio, bands, policy, dispute, claims, cases, bill, data, rules, trail },
    { today: health.today, version: health.version, limits: health.limits, columns },
  );
} catch (error) {
  fill(main, h("h1", "The page cannot start"), problem(error));
}
