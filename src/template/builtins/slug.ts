import { refuse } from "../errors.ts";
import { STEP } from "../limits.ts";
import { type Call, input, STRING } from "./call.ts";

// Characters, each followed by how mise spells it, for what dropping accents does not turn into ASCII.
const SPELLINGS = `ßss æae œoe øo ðd þth đd ħh ıi łl ŋng ŧt €eur £ps §ss ©-c- ®-r- °deg ªa ºo ¹1 ²2 ³3 µu ×x
αa βb γg δd εe ζz ηe θth ιi κk λl μm νn ξx Ξks οo πp ρr ςs σs τt υu φph χkh ψps ωo
аa бb вv гg дd еe ёio жzh зz иi йi кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ- ыy ь- эe юiu яia
ѐie ђdj ѓgj єie Єe ѕdz іi їyi јj љlj њnj ћtsh ќkj џdzh`;
const PUNCTUATION = /[\xa0¡«·»¿\u2010-\u2027]/;

export function slug(call: Call): string {
  const text = input(call, STRING);
  call.budget.spend((text.length + 200) * STEP);
  const spellings = new Map(SPELLINGS.split(/\s/).map((entry) => [entry.charAt(0), entry.slice(1)]));
  const ascii = text.replace(/[^\0-\x7f]/gu, (character) => {
    const small = character.toLowerCase();
    const bare = small.normalize("NFD").replace(/[\u0300-\u0362]/g, "");
    const spelling = spellings.get(character) ?? spellings.get(small) ?? spellings.get(bare) ?? bare;
    if (/^[-a-z0-9]*$/.test(spelling)) return spelling;
    if (PUNCTUATION.test(character)) return "-";
    return refuse(`${call.name} can spell only Latin, Greek and Cyrillic letters`, "Replace the others first");
  });
  return (ascii.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-");
}
