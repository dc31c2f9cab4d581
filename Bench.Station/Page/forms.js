// Fields and forms. A form is sent once at a time, keeps what was typed when it is refused, and says why.

import { box, element, fill, notice } from "./dom.js";
import { messageOf } from "./server.js";

/** @import { Content } from "./dom.js" */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {(values: Record<string, string>, data: FormData) => Promise<string[] | void>} Submit Returns remarks. */

let lists = 0;

/** @param {string} label @param {Content} control @param {string} [hint] */
function labelled(label, control, hint) {
    return element("label", {}, label, control, hint ? element("small", {}, hint) : null);
}

/** @param {string} label @param {string} name @param {Attributes} [attributes] @param {string} [hint] */
export function field(label, name, attributes = {}, hint) {
    return labelled(label, element("input", { name, autocomplete: "off", ...attributes }), hint);
}

/**
 * A field with suggestions.
 * @param {string} label
 * @param {string} name
 * @param {string[]} words
 * @param {Attributes} [attributes]
 */
export function suggesting(label, name, words, attributes = {}) {
    const id = `list-${++lists}`;
    const options = element(
        "datalist",
        { id },
        words.map((value) => element("option", { value })),
    );
    return labelled(label, [element("input", { name, list: id, autocomplete: "off", ...attributes }), options]);
}

/**
 * @param {string} name
 * @param {(string | [string, string])[]} options Values, or values with their words.
 * @param {string} [chosen]
 */
export function select(name, options, chosen) {
    const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
    return element(
        "select",
        { name },
        pairs.map(([value, text]) => element("option", { value, selected: value === chosen }, text)),
    );
}

/**
 * @param {string} label
 * @param {string} name
 * @param {(string | [string, string])[]} options
 * @param {string} [chosen]
 */
export function choice(label, name, options, chosen) {
    return labelled(label, select(name, options, chosen));
}

/** @param {string} label @param {string} name @param {boolean} [checked] */
export function checkbox(label, name, checked = false) {
    return element("label", { class: "check" }, element("input", { type: "checkbox", name, checked }), label);
}

/**
 * A place to drop files on, or to choose them.
 * @param {string} label
 * @param {number} megabytes The most that the server takes.
 * @param {Attributes} attributes
 * @param {boolean} sendsAtOnce Choosing a file sends its form.
 */
export function dropZone(label, megabytes, attributes, sendsAtOnce) {
    const input = element("input", { type: "file", name: "files", ...attributes });
    const zone = labelled(label, input, `Drop it here, or choose it. Up to ${megabytes} MB.`);
    zone.className = "drop";

    function chosen() {
        const bytes = [...(input.files ?? [])].reduce((sum, file) => sum + file.size, 0);
        input.setCustomValidity(bytes > megabytes * 2 ** 20 ? `That is more than ${megabytes} MB.` : "");
        if (sendsAtOnce) {
            input.form?.requestSubmit();
        }
    }

    input.addEventListener("change", chosen);
    zone.addEventListener("dragleave", () => zone.classList.remove("over"));
    zone.addEventListener("dragover", (event) => {
        event.preventDefault();
        zone.classList.add("over");
    });
    zone.addEventListener("drop", (event) => {
        event.preventDefault();
        zone.classList.remove("over");
        input.files = event.dataTransfer?.files ?? null;
        chosen();
    });
    return zone;
}

/**
 * @param {Content[]} fields
 * @param {string[]} actions A button for each. The one that was pressed arrives as "action",
 *     and Enter presses the first.
 * @param {Submit} submit
 */
export function form(fields, actions, submit) {
    const said = element("div");
    const buttons = actions.map((value, index) =>
        element("button", { name: "action", value, class: index === 0 && "main" }, value),
    );
    const made = element("form", {}, box("fields", ...fields), box("row", buttons), said);
    made.addEventListener("submit", async (event) => {
        event.preventDefault();
        if (made.ariaBusy === "true") {
            return;
        }
        const data = new FormData(made, event.submitter);
        const texts = [...data].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : []));
        made.ariaBusy = "true";
        fill(said, notice("Working…", "info"));
        try {
            const remarks = (await submit(Object.fromEntries(texts), data)) ?? [];
            fill(
                said,
                remarks.map((remark) => notice(remark, "info")),
            );
        } catch (failure) {
            fill(said, notice(messageOf(failure), "error"));
        } finally {
            made.ariaBusy = "false";
        }
    });
    return made;
}

/**
 * A scanner types into whichever field has the focus and ends with Enter,
 * so a form that records something needs its button.
 * @param {HTMLFormElement} made
 */
export function byButtonOnly(made) {
    made.addEventListener("keydown", (event) => {
        if (event.key === "Enter" && event.target instanceof HTMLInputElement && event.target.type !== "file") {
            event.preventDefault();
        }
    });
    return made;
}

/** @param {string | undefined} text Of a number field. */
export function numberOrNull(text) {
    return text ? Number(text) : null;
}
