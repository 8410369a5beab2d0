// Run by limits.test.ts in a process with little memory. Prints what became of each excessive template.
import { Project } from "./project.ts";

const repeated = (times: number, body: string) => `{% for i in range(end=${times}) %}${body}{% endfor %}`;
const grown = (start: string, step: string, times: number) =>
  `{% set a = ${start} %}${repeated(times, `{% set_global a = ${step} %}`)}`;
/** Sets `a` to 2 MiB of one letter. */
const LARGE = grown("'a'", "a ~ a", 21);

const TEMPLATES = {
  "longer than 1 MiB": ["{{ 1 }}".repeat(200_000)],
  "nested too deeply": [
    ...["(", "[", "- ", "not ", "2 ** ", "1 if 1 else ", "[1 for a in "].map((text) => `{{ ${text.repeat(9000)} }}`),
    ...["{% if 1 %}", "{% for a in 'a' %}", "{% filter trim %}"].map((tag) => tag.repeat(9000)),
    `{% if 0 %}${"{% elif 0 %}".repeat(9000)}{% endif %}`,
    `{{ ${"{1:".repeat(9000)}1${"}".repeat(9000)} }}`,
    `{{ 1${" + 1".repeat(9000)} }}`,
    `{{ 'a'${" | trim".repeat(9000)} }}`,
    "{% component a() %}{{ <a /> }}{% endcomponent %}{{ <a /> }}",
    grown("[]", "[a]", 9000),
  ],
  "larger than 4 MiB": [
    grown("'a'", "a ~ a", 99),
    grown("[]", "[a, a]", 99),
    grown("{}", "{1: a, 2: a }", 99),
    grown("[1]", "[...a, ...a]", 99),
    `${LARGE}{{ a }}{{ a }}{{ a }}`,
    `${LARGE}{{ a | replace(from='a', to=a) }}`,
    `${LARGE}{{ a | split(pat='') }}`,
    `${LARGE}{{ range(end=9000) | join(sep=a) }}`,
    `${LARGE}{{ [a for i in range(end=9000)] }}`,
  ],
  "more than 2,000,000 steps": [
    repeated(100_000, repeated(100_000, "")),
    "{% component a(n) %}{% if n %}{{ <a n={n - 1} /> ~ <a n={n - 1} /> }}{% endif %}{% endcomponent %}{{ <a n={60} /> }}",
    "{{ choice(n=9000000000, alphabet='a') }}",
    LARGE + repeated(9000, "{{ a | reverse | length }}"),
    LARGE + repeated(9000, "{{ a | escape | urlencode | hash(algorithm='blake3') }}"),
    `${LARGE}{{ ('b' ~ a[:900000]) in a }}`,
    `${LARGE}{{ a is matching(pat='(a{30}){30}b') }}`,
    `${grown("'a'", "a ~ a", 17)}{{ a | regex_replace(pattern='a*b|a', rep='') }}`,
    repeated(100_000, "{{ ('/no/such' ~ i) is exists }}"),
    repeated(100_000, "{{ 0 | date(format='%Z', timezone='Asia/Tokyo') }}"),
    repeated(100_000, "{{ 1.5 ** 0.3 > 1 }}"),
  ],
  "more than 100,000 numbers": ["{{ range(end=9000000000) }}"],
  "prints more than 4 MiB": ["{{ exec(command='exec yes') }}"],
  "^false$": [`{{ '${"a".repeat(60)}!' is matching(pat='^(a+)+$') }}`],
};

async function main() {
  const project = new Project();
  for (const [expected, sources] of Object.entries(TEMPLATES)) {
    for (const source of sources) {
      const started = Date.now();
      const outcome = String(await project.outcome(source)).slice(0, 300);
      console.log(JSON.stringify({ source: source.slice(-70), expected, outcome, milliseconds: Date.now() - started }));
    }
  }
}

void main();
