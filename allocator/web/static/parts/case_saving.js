// Putting a case that has been worked out into the register, without replacing another unasked.

import { get, post } from "../api.js";
import { pounds } from "../words.js";
import { confirmed } from "./asking.js";

const claiming = (held) => (held.claimed_gbp == null ? "no amount" : pounds(held.claimed_gbp));

/** The saved case, or nothing if the user thinks better of it. `id` is that of the case which the form came from. */
export async function saveCase(request, found, id) {
  const { cases } = await get("cases", { search: found.mpan });
  const ofMpan = cases.filter((each) => each.mpan === found.mpan);
  const own = ofMpan.find((each) => each.case_id === id);
  if (own) {
    const detail = `It claims ${claiming(own)}. Its marks stay, and its history keeps the amount that it had.`;
    if (own.state !== "draft" && !(await confirmed(`${id} is already ${own.state}. Amend it?`, detail, "Amend it")))
      return null;
    return post(`cases/${id}/amend`, request);
  }
  const like = ofMpan.findLast((each) => each.ground === found.case.ground);
  if (like) {
    const detail = `${like.case_id} has the same MPAN and ground, and claims ${claiming(like)}.`;
    if (
      like.state === "draft" &&
      (await confirmed(`Replace the draft ${like.case_id}?`, detail, "Replace it", "Keep it"))
    )
      return post(`cases/${like.case_id}/amend`, request);
    if (!(await confirmed("Save this as a second case?", detail, "Save a second case"))) return null;
  }
  return post("cases", { ...request, new: true });
}
