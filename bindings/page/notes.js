// The library's notes in the user's terms. Its own messages name options that the page lacks.

/**
 * A source tells of its damage when it is opened, and the page sets no bound that could be passed.
 * @type {Record<string, string | undefined>}
 */
const TEXTS = {
  dropped_frames: "Some frames were left out, since browsers show at most 50 a second. " +
                  "The length is the same.",
  lost_colors: "A frame of this cut has more colours than GIF allows, so some have changed.",
  lost_translucency: "See-through parts have vanished, since a GIF's pixels are either solid or " +
                     "clear. To keep them, put the source on a background first.",
  large_metadata: "Comments or other metadata in this GIF take up much of the limit. " +
                  "The command gifsnug optimize --strip removes them.",
  loss_declined: "This quality would save very little, so every pixel is kept. " +
                 "Try a lower one, or set a size limit.",
  nearly_exact: "A slightly larger limit would keep every pixel.",
};

/** @param {import("./gifsnug/index.js").Note[]} notes */
export const notesText = (notes) => notes.flatMap(({ kind }) => TEXTS[kind] ?? []).join(" ");
