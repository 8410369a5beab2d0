// Templates with their results, checked against envloom always and against the real mise where it is installed.

/** One example a line, as `template ⇒ result`. A line without a tag is an expression. */
function examples(table: TemplateStringsArray): [string, string][] {
  const rows = table.raw[0].split("\n").filter((line) => line !== "");
  return rows.map((row) => {
    const [source, result] = row.split(" ⇒ ");
    return [/\{[{%#]/.test(source) ? source : `{{ ${source} }}`, result];
  });
}

export const RENDERING = examples`
{{ config_root }} {{ cwd }} {{ config_source }} ⇒ <TOP>/project <TOP>/project/sub <TOP>/project/mise.toml
[xdg_cache_home, xdg_config_home] ⇒ ["<TOP>/home/.cache", "<TOP>/home/.config"]
[xdg_data_home, xdg_state_home] ⇒ ["<TOP>/home/.local/share", "<TOP>/home/.local/state"]
[env.WORD, env['BLANK'], vars.region, mise_env is defined, tools is defined] ⇒ ["Word", "", "eu-west", false, false]
[mise_bin is file, mise_pid | int > 0, __tera_context['vars']['port']] ⇒ [true, true, "8080"]
{% set q = 1 %}{{ __tera_context.q }} ⇒ 1
['1969-12-31T23:59:59.5Z' | date(format='%s%.f'), -5 | date(format='%4s %04s')] ⇒ ["0.5", "  -5 -005"]
[config_root, 'VERSION'] | join_path is file ⇒ true
[0 | date(format='%#p %#P %^P'), 7.5 is divisible_by(divisor=0)] ⇒ ["am am AM", false]
[4 / 2, 7 // 2, -7 // 2, -7 % 2, 2 ** 3 ** 2, -2 ** 2, 2 ** -1] ⇒ [2.0, 3, -4, 1, 512, 4, 0.5]
[10.0 ** 15, 10.0 ** 16, 0.0001, 0.00001, -0.0, 10.0 ** 400] ⇒ [1000000000000000.0, 1e16, 0.0001, 1e-5, -0.0, inf]
[0.125 ** 0.1, 9007199254740993 + 2, 2 ** 70] ⇒ [0.8122523963562355, 9007199254740995, 1180591620717411303424]
[1 == 1.0, '1' == 1, true == 1, [1] == [1.0], none == nope, 'B' < 'a'] ⇒ [true, false, false, true, false, true]
[not [], not {}, not '', not 0.0, not '0', not 'false'] ⇒ [true, true, true, true, false, false]
[env.NOPE or 'o', env.BLANK or 2, 1 and 'a', nope?.a?.b or 3, nope?['a'] or 4] ⇒ ["o", 2, "a", 3, 4]
[env.WORD.length or 1, vars.constructor or 2, env.__proto__ or 3, toString or 4, vars.size or 5] ⇒ [1, 2, 3, 4, 5]
{'__proto__': 1, 'b': [none, 'x"\n'], 2: true } ⇒ {2: true, "__proto__": 1, "b": [, "x\"\n"]}
'a' ~ 1 ~ 1.0 ~ true ~ none ~ env.NOPE ⇒ a11.0true
['héllo'[1], 'abc'[-1], 'abcdef'[1:-1:2], 'abc'[::-1], [1, 2, 3][:-1]] ⇒ ["é", "c", "bd", "cba", [1, 2]]
[0, ...range(start=5, end=1, step_by=-2), {...vars, 'port': 1 }] ⇒ [0, 5, 3, {"port": 1, "region": "eu-west"}]
[x * 2 if x > 1 else 0 for x in [1, 2, 3] if x is odd] ⇒ [0, 6]
a {#- note -#} b {{- 1 -}} c #} {% raw %}{{ x }}{% raw %}{% endraw %} ⇒ ab1c #} {{ x }}{% raw %}
{% for x in 'abc' %}{% if loop.last %}{% break %}{% endif %}{{ loop.index }}{{ x }}{% endfor %} ⇒ 1a2b
{% for x in [1, 2] %}{{ y or 0 }}{% set y = x %}{% set_global z = x %}{% endfor %}{{ y or 'u' }}{{ z }} ⇒ 00u2
{% set a | upper | trim %} x {% endset %}{% filter title %}{{ a }}YZ{% endfilter %} ⇒ Xyz
{% component a(x, y=2, ...r) %}{{ [x, y, r, env] }}{% endcomponent %}{{ <a x="1" z={3} /> }} ⇒ ["1", 2, {"z": 3}, ]
{% set x = 1 %}{% <a.b x> %}b{% </a.b> %}{% component a.b(x: integer) %}{{ x ~ body }}{% endcomponent a.b %} ⇒ 1b
{% component a(x) {'m': 1} %}{{ x }}{% endcomponent %}{{ <a {...{'x': 'q'} } /> | upper }} ⇒ Q
['1.9' | int, 'x' | int, '0x1f' | int(base=16), 'x' | float(default=2), -2.5 | round] ⇒ [1, 0, 31, 2.0, -3.0]
['' | default(value=1), '' | default(value=1, boolean=true), [] | first, 'ab' | last] ⇒ ["", 1, "", "b"]
[['a', 'A'] | unique, ['a', 'A'] | unique(case_sensitive=true), [2, none, 1] | sort] ⇒ [["a"], ["a", "A"], [1, 2, ]]
['a/b.tar.gz' | extname, '.rc' | file_stem, 'a' | dirname, ['a', '/b', 'c'] | join_path] ⇒ ["gz", ".rc", "", "/b/c"]
['XMLHttpRequest' | snakecase, "it's a-b" | title, 'Größe ЖУК' | slug] ⇒ ["xml_http_request", "It's A-B", "grosse-zhuk"]
[1536 | filesizeformat, 1000 | filesize_format(binary=false), 2.5 | format(spec='04.0')] ⇒ ["1.50 KiB", "1 kB", "0002"]
['foo' | hash(len=8), 'foo' | hash(algorithm='blake3', len=8)] ⇒ ["2c26b46b", "04e0bb39"]
['é-1' | regex_replace(pattern='(?P<w>\\w)', rep='$w$w'), 'A' is matching(pat='(?i)^a\\z')] ⇒ ["éé-11", true]
[read_file(path='VERSION'), '../VERSION' | hash_file(len=4), 'note.txt' | file_size] ⇒ ["1.2\n", "9d41", 4]
['../link' | canonicalize, '../a/./b/' | absolute] ⇒ ["<TOP>/project/VERSION", "<TOP>/project/a/b"]
['VERSION' is file, 'note.txt' is file, 'note.txt/' is exists, '..' is dir] ⇒ [false, true, false, true]
['note.txt' | last_modified is before(other=now(), inclusive=true), now() is after(other='2020-01-01')] ⇒ [true, true]
1700000000 | date(format='%a %F %T %Z', timezone='Asia/Tokyo') ⇒ Wed 2023-11-15 07:13:20 JST
'2024-03-10T02:30[America/New_York]' | date(format='%R %:z') ⇒ 03:30 -04:00
[get_random(start=0, end=1000000, seed='a'), range(end=9) | shuffle(seed='a')] ⇒ [662007, [7, 0, 2, 6, 5, 8, 3, 4, 1]]
[get_random(start=4, end=5), choice(n=3, alphabet='é'), haiku() is matching(pat='^\\w+-\\w+-\\d\\d$')] ⇒ [4, "ééé", true]
[os(linux='u', macos='u'), os_family(), num_cpus() is string, get_env(name='WORD')] ⇒ ["u", "unix", true, "Word"]
exec(command='echo "$0 $WORD $(pwd)"; printf "\\r\\n\\n"') ⇒ sh Word <TOP>/project
`;

/** The result is a part of envloom's message. */
export const FAILING = examples`
env.NOPE ⇒ env.NOPE is not defined
nope.a or 1 ⇒ nope is not defined
tools.node.version ⇒ Add tools = true
env.WORD.length ⇒ env.WORD.length is not defined
{% if false %}{{ 1 | uper }}{% endif %} ⇒ there is no filter uper. Did you mean upper?
1 | constructor ⇒ there is no filter constructor
task_source_files() ⇒ there is no function task_source_files
'a' + 'b' ⇒ + needs two numbers, not a string and a string
1 < 'a' ⇒ an integer cannot be compared with a string
1 / 0 ⇒ divides by zero
2 ** 127 ⇒ 128-bit
1.5 | int ⇒ Put | round before it
12 | upper ⇒ upper takes a string, not an integer
'a' | split ⇒ split needs the argument pat
'a' is starting_with('a') ⇒ in the form name=value at its column 25
{{.Names}} ⇒ expected a value at its column 3. Text that is no template belongs between {% raw %}
'\q' ⇒ unknown \ escape
{% if 1 %} ⇒ expected elif, else, or endif
{% for x in [1] %} ⇒ expected endfor
{% break %} ⇒ break is not directly inside a for loop
{% macro a() %}{% endmacro %} ⇒ Write a component instead
{% include 'a' %} ⇒ the tag include is unknown
{% component a(x=1) %}{% endcomponent %}{{ <a x="s" /> }} ⇒ cannot be a string
{% component a(x) %}{% endcomponent %}{{ <a /> }} ⇒ needs the argument x
{% component a() %}{% endcomponent %}{{ <a x="s" /> }} ⇒ has no parameter x
throw(message='set STAGE first') ⇒ set STAGE first
read_file(path='gone') ⇒ read_file finds no file
'gone' | canonicalize ⇒ canonicalize finds no file
'YR==' | b64_decode ⇒ not base64
'a' is matching(pat='(?=a)') ⇒ no regular expression
'2023-02-29' | date ⇒ no valid date
exec(command='false; echo on') ⇒ failed with status 1
exec(command='true', cache_duration='soon') ⇒ no duration
`;
