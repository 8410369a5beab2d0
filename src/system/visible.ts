const HIDDEN = /[\0-\x08\x0b-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff\udc80-\udcff]/gu;

/** Spells out control, bidirectional and invisible characters, with which a file could disguise itself on a terminal. */
export function visible(text: string): string {
  return text.replace(HIDDEN, (character) => {
    const code = character.charCodeAt(0);
    const hex = code.toString(16).toUpperCase().padStart(4, "0");
    return code >= 0xdc80 && code <= 0xdcff ? `<0x${hex.slice(2)}>` : `<U+${hex}>`;
  });
}
