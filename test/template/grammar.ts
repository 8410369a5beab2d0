import fc from "fast-check";

/** Alternatives for each `@name`, separated by ` ¦ ` or a line break. `@name` turns into `@name0` once deep enough. */
export type Grammar = Record<string, string>;

export function generate(grammar: Grammar, seed: number, count: number): string[] {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const rules = new Map(Object.entries(grammar).map(([name, text]) => [name, text.trim().split(/ ¦ |\n */)]));
  const choose = (limit: number) => numbers.next().value % limit;
  const expand = (name: string, depth: number): string => {
    const shallow = depth > 1 + choose(5) && rules.get(`${name}0`);
    const choices = shallow || (rules.get(name) as string[]);
    return choices[choose(choices.length)]
      .replace(/@([a-z]+0?)/g, (_, inner) => expand(inner, depth + 1))
      .replaceAll("␣", " ")
      .replaceAll("∅", "");
  };
  return Array.from({ length: count }, () => expand("template", 0));
}

/** Mostly well typed, so that most templates render; `@any` in the place of a typed value tries the errors too. */
export const TERA_2: Grammar = {
  template: `{{ @str }} ¦ {{ @str }} ¦ {{ @str }} ¦ {{ @num }} ¦ {{ @bool }} ¦ {{ @list }} ¦ {{ [@any] }} ¦ {{ @map }}
    {{ @date }} ¦ {{ @regex }} ¦ {{ @loose }} ¦ @tag@body`,
  body: "@text ¦ @text@tag@body ¦ @tag@text",
  body0: "@text ¦ {{ @any0 }}",
  text: "∅ ¦ a ¦ ␣b␣ ¦ ␣␣ ¦ \t} #} %}␣ ¦ é␣",
  t: "∅ ¦ ∅ ¦ -",
  tag: `{{@t @any @t}} ¦ {#@t note @t#} ¦ {%@t raw @t%}@text{{ x }}@text{%@t endraw @t%}
    {%@t if @any @t%}@body{%@t endif @t%} ¦ {% if @maybe %}@body{%@t elif @bool %}@body{% else @t%}@body{% endif %}
    {%@t for x in @list @t%}@body{{ x }}{{ loop.@field }}{% else %}@body{%@t endfor @t%}
    {% for x in @str %}{% if @bool or loop.last %}{% @jump %}{% endif %}{{ x }}{% @set y = x %}{% endfor %}{{ y or 0 }}
    {% for k, v in {'k': @any } %}{{ k }}={{ v }}{% endfor %} ¦ {%@t @set y = @any @t%}@body{{ y }}
    {% set y | @filter @t%}@body{%@t endset %}{{ y }} ¦ {% filter @filter @t%}@body{%@t endfilter %}`,
  field: "index ¦ index0 ¦ first ¦ last ¦ length",
  jump: "break ¦ continue",
  set: "set ¦ set_global",
  any: "@str ¦ @num ¦ @bool ¦ @flat ¦ @any0",
  any0: "@str0 ¦ @num0 ¦ @bool0 ¦ none ¦ @flat0",
  maybe: "@any ¦ nope ¦ env.NOPE ¦ nope?.a ¦ vars.nope ¦ env.WORD.length ¦ vars.constructor ¦ @flat0[9] ¦ y",
  loose: `@any0 @op @any0 ¦ @num0 @op @num0 @op @num0 ¦ not @any0 @op @any0 ¦ @any0 | @filter ¦ @any0 | @other
    @any0 is @test ¦ @num0 @op @num0 | @other ¦ @num0 @op @num0 is @test ¦ (@maybe) @op (@maybe)`,
  op: "@math ¦ @math ¦ @order ¦ ~ ¦ and ¦ or ¦ in ¦ not in ¦ **",
  other: `int ¦ float ¦ abs ¦ round ¦ length ¦ first ¦ last ¦ reverse ¦ sort ¦ unique ¦ str ¦ json_encode ¦ pluralize
    join ¦ safe ¦ filesize_format ¦ nth(n=@any0) ¦ default(value=@any0, boolean=@any0) ¦ truncate(length=@any0)`,
  str: `@str | @filter ¦ @str | @filter ¦ @str | @filter ¦ (@str ~ (@any) | str) ¦ (@str0 ~ @small ~ @bool0) ¦ (@str)[@slice] ¦ (@str or @str)
    (@str if @maybe else @str) ¦ (@maybe) | default(value=@str) | str ¦ (@list) | join(sep=@part) ¦ (@any) | str
    (@any) | json_encode(pretty=@bool0) ¦ (@num) | format(spec='@spec') ¦ @str | format(spec='@spec')
    [@path, @path] | join_path ¦ @path | @pathfilter ¦ (@int | abs) | filesize_format(binary=@bool0)
    @int | pluralize(singular='y', plural='ies') ¦ @str | b64_encode(padded=@bool0) | b64_decode
    get_env(name='NOPE', default=@str) ¦ {'k': @str } | get(key='k') ¦ @str | @end`,
  str0: `'' ¦ 'a' ¦ "Hello World" ¦ \`it's\` ¦ ' a\\tb \\n' ¦ 'XMLHttp2Request_fooBAR-9x' ¦ 'Éß ΟΔΟΣ Щёлк' ¦ '12' ¦ '-3.75'
    '0x1F' ¦ 'a,b,,c' ¦ '<p> <b a="1">x&y</b> <!-- > --></p>' ¦ 'l1\\n\\n l2\\r\\nl3\\n' ¦ '1e3' ¦ 'a\\\\b/"c"' ¦ "'tis o'clock"
    env.WORD ¦ env['BLANK'] ¦ vars.region ¦ vars?.port ¦ config_root ¦ cwd ¦ os() ¦ arch() ¦ xdg_data_home ¦ @path`,
  part: "'' ¦ 'a' ¦ ',' ¦ ' ' ¦ 'l' ¦ '$&' ¦ '/' ¦ '\\n'",
  end: "first ¦ last",
  filter: `upper ¦ lower ¦ capitalize ¦ title ¦ trim ¦ trim_start ¦ trim_end ¦ trim(pat=@part) ¦ trim_start(pat=@part)
    trim_end_matches(pat=@part) ¦ trim_start_matches(pat=@part) ¦ replace(from=@part, to=@part) ¦ reverse ¦ quote
    truncate(length=@small) ¦ truncate(length=@small, end=@part) ¦ indent(width=@small, first=@bool0, blank=@bool0)
    indent(prefix=@part) ¦ newlines_to_br ¦ linebreaksbr ¦ escape ¦ escape_html ¦ escape_xml ¦ addslashes ¦ striptags
    spaceless ¦ slug ¦ slugify ¦ urlencode ¦ urlencode_strict ¦ b64_encode(url_safe=@bool0) ¦ hash(len=@small) ¦ as_str
    hash(algorithm='blake3') ¦ kebabcase ¦ snakecase ¦ shoutysnakecase ¦ shoutykebabcase ¦ lowercamelcase
    uppercamelcase ¦ @pathfilter`,
  path: "'@segment' ¦ '@segment/@segment' ¦ '@segment/@segment/@segment'",
  segment: "∅ ¦ . ¦ .. ¦ a ¦ b.tar.gz ¦ .rc ¦ c. ¦ VERSION",
  pathfilter: "dirname ¦ basename ¦ extname ¦ file_stem ¦ absolute",
  spec: "@align@sign@width@precision",
  align: "∅ ¦ ∅ ¦ < ¦ > ¦ ^ ¦ *^ ¦ 0>",
  sign: "∅ ¦ ∅ ¦ +",
  width: "∅ ¦ 3 ¦ 8 ¦ 08",
  precision: "∅ ¦ ∅ ¦ .0 ¦ .1 ¦ .3",
  num: `@int ¦ (@num @math @num) ¦ (@num @math @num @math @num) ¦ (-(@num)) ¦ @num | abs ¦ @num | float ¦ @str | float
    @num | round ¦ @num | round(precision=@index) ¦ @num | round(method='ceil') ¦ @num | round(method='floor')
    (@num0 ** @index) ¦ (@num0 | abs ** 0.1) ¦ (3.0 ** @length) ¦ @str | float(default=1.5)`,
  num0: "@int0 ¦ @int0 ¦ 0.0 ¦ 0.1 ¦ 2.5 ¦ 0.125 ¦ 3.0 ¦ (-7.5) ¦ 0.00002 ¦ 123456789012345.678",
  math: "+ ¦ - ¦ * ¦ / ¦ // ¦ %",
  int: `(@int + @int * @int) ¦ (@int - @int) ¦ (@int // @int0) ¦ (@int % @int0) ¦ @str | length ¦ (@list) | length
    @str | wordcount ¦ @str | int ¦ @str | int(base=16, default=7) ¦ @num | round | int
    get_random(start=@index, end=@large, seed=@any0)`,
  int0: "1 ¦ 2 ¦ 3 ¦ 7 ¦ 10 ¦ (-1) ¦ (-12) ¦ 1536 ¦ 70000 ¦ @small",
  large: "10 ¦ 65536 ¦ 9000000000000000000",
  small: "0 ¦ 1 ¦ 2 ¦ 3 ¦ 5",
  index: "@small ¦ -1 ¦ -2 ¦ -4",
  slice: "@index: ¦ :@index ¦ @index:@index ¦ ::-1 ¦ @index::2 ¦ @index:@index:-1 ¦ :@index:-2",
  bool: `(@num @order @num) ¦ (@str @order @str) ¦ ((@maybe) == (@maybe)) ¦ (@flat != @flat) ¦ (not (@maybe))
    (@bool and @bool or not @bool) ¦ (@part in @str) ¦ (@any not in @list) ¦ ('WORD' in env) ¦ ((@maybe) is @kind)
    ((@maybe) is not @kind) ¦ (@int is @inttest) ¦ (@str is @strtest) ¦ (@list is containing(pat=@any0))
    (@path is @filetest) ¦ (@moment is @side(other=@moment, inclusive=@bool0))
    ('@version' is semver_matching(requirement='@bound@version'))`,
  bool0: "true ¦ false ¦ True ¦ False",
  order: "== ¦ != ¦ < ¦ <= ¦ > ¦ >=",
  test: "@kind ¦ @inttest ¦ @strtest",
  kind: "defined ¦ undefined ¦ string ¦ number ¦ integer ¦ float ¦ array ¦ map ¦ object ¦ bool ¦ none ¦ iterable",
  inttest: "odd ¦ even ¦ divisible_by(divisor=@small) ¦ divisibleby(divisor=@small)",
  strtest: "starting_with(pat=@part) ¦ ending_with(pat=@part) ¦ containing(pat=@part)",
  filetest: "file ¦ dir ¦ exists",
  side: "before ¦ after",
  version: "@small.@small.@small ¦ 0.@small.@small ¦ 0.0.@small",
  bound: "= ¦ < ¦ <= ¦ > ¦ >= ¦ ^ ¦ ~",
  flat: "@str | split(pat=@part) ¦ range(start=@index, end=9, step_by=@index) ¦ @flat0 | sort ¦ @flat0",
  flat0:
    "[] ¦ [@num0, @num0, @num0] ¦ [@str0, @str0,] ¦ ['b', 'A', 'a', 'b'] ¦ [1, '1', 1.0, true] ¦ range(end=@small)",
  list: `@flat ¦ (@list)[@slice] ¦ @list | reverse ¦ @list | unique ¦ @flat | unique(case_sensitive=@bool0)
    @list | concat(with=@any) ¦ @list | slice(start=@index, end=@index) ¦ range(end=@length) | shuffle(seed=@str0)
    @records | map(attribute=@attribute) ¦ @records | filter(attribute=@attribute) ¦ @records | sort(attribute='n')
    @records | filter(attribute='n', value=@small) ¦ {'k': @any } | @view ¦ [@str0, ...cwd | split(pat='/'), @num0]
    [x * 2 for x in range(end=@small) if x is @inttest] ¦ [x ~ @str0 for x in @str0]`,
  list0: "@flat0",
  length: "@small ¦ 12 ¦ 13 ¦ 40",
  view: "keys ¦ values ¦ pairs",
  records: "[@record, @record, @record]",
  record: "{'n': @small, 's': @str0 } ¦ {'n': @small, 'm': {'k': @num0 } }",
  attribute: "'n' ¦ 's' ¦ 'm.k'",
  map: "{'b': @any, 'a': @any, 2: @any, true: 1 } ¦ {...vars, 'port': @any } ¦ @records | group_by(attribute='n')",
  date: `@moment | date ¦ @moment | date(format='@directive @directive @directive')
    @moment | date(format='%F %T @directive', timezone='@zone')`,
  moment: `0 ¦ 1700000000 ¦ (-86401) ¦ 2500000000 ¦ '@day' ¦ '@day @clock' ¦ '@dayT@clock@offset' ¦ '@dayT@clock[@zone]'
    '@dayT@clock@offset[@zone]'`,
  day: "2024-02-29 ¦ 2021-01-03 ¦ 2024-12-30 ¦ 2024-03-10 ¦ 2024-11-03 ¦ 1999-10-31 ¦ 2023-01-01",
  clock: "00:00 ¦ 01:30:00 ¦ 02:30:05.25 ¦ 12:00:00 ¦ 23:59:59.000000001",
  offset: "Z ¦ +01:00 ¦ -0530 ¦ +00:00",
  zone: "UTC ¦ America/New_York ¦ Europe/Paris ¦ Asia/Kolkata ¦ Australia/Lord_Howe",
  directive: "%@flag@letter ¦ %@flag@letter ¦ %@flag4@counter ¦ %.f ¦ %.3f ¦ %6f ¦ %:z ¦ %::z ¦ %:::z ¦ %:Q ¦ %z ¦ %%",
  flag: "∅ ¦ ∅ ¦ ∅ ¦ - ¦ _ ¦ 0 ¦ ^ ¦ #",
  letter: `@counter ¦ @counter ¦ ${[..."AaBbcDFfhNnPpQRrTtXxZ"].join(" ¦ ")}`,
  counter: [..."CdeGgHIjklMmqSsUuVWwYy"].join(" ¦ "),
  regex: "@str0 | regex_replace(pattern='@pattern', rep='@rep') ¦ @str0 is matching(pat='@pattern')",
  pattern:
    "@atom@repeat ¦ @atom@repeat@pattern ¦ (@pattern)@repeat@pattern ¦ @pattern|@pattern ¦ ^@pattern ¦ (?i:@pattern)$",
  pattern0: "@atom@repeat",
  atom: String.raw`a ¦ l ¦ . ¦ \\w ¦ \\W ¦ \\d ¦ \\s ¦ \\S ¦ [a-e] ¦ [^\\w/] ¦ [[:upper:]] ¦ \\p{Greek} ¦ \\. ¦ \\u00df`,
  repeat: "∅ ¦ ∅ ¦ * ¦ + ¦ ? ¦ +? ¦ {2} ¦ {1,2}",
  rep: "∅ ¦ - ¦ <$0> ¦ $1 ¦ $1x ¦ ${1}x ¦ $$ ¦ $",
};

/** For mise's `tera_v1` setting. That grammar takes few brackets, so values go through variables. */
export const TERA_1: Grammar = {
  ...TERA_2,
  template: "{% set s = @str %}{% set n = @num %}{% set l = @list %}@tag@body",
  tag: `{{@t @any @t}} ¦ {{ @any }} ¦ {{ @any }} ¦ {#@t note @t#} ¦ {%@t raw @t%}@text{{ x }}@text{%@t endraw @t%}
    {%@t if @condition @t%}@body{% elif @maybe %}@body{%@t else %}@body{%@t endif @t%} ¦ {{ @maybe | default(value='d') }}
    {%@t for x in l @t%}@body{{ x }}{{ loop.@field }}{%@t endfor @t%} ¦ {% filter upper %}@body{% endfilter %}`,
  body0: "@text",
  field: "index ¦ index0 ¦ first ¦ last",
  any: "s ¦ n ¦ l ¦ vars ¦ @bool ¦ s | @filter ¦ s ~ '-' ~ @small | @filter ¦ n @math @num0 | @rounding ¦ l | @reduce",
  any0: "s ¦ n ¦ l ¦ @bool",
  maybe: "s ¦ n ¦ l ¦ nope ¦ nope.a.b ¦ env.NOPE ¦ env.BLANK ¦ l.0 ¦ l[1] ¦ s[0] ¦ env['WORD']",
  str: "@str0 ¦ @str0 | @filter ¦ @str0 ~ @str0 | @filter | @filter",
  str0: TERA_2.str0.replace("vars?.port", "vars.port"),
  filter: `upper ¦ lower ¦ capitalize ¦ trim ¦ trim_start ¦ trim_end ¦ trim(pat=@part) ¦ trim_start(pat=@part) ¦ reverse
    trim_end_matches(pat=@part) ¦ trim_start_matches(pat=@part) ¦ replace(from=@part, to=@part) ¦ quote ¦ addslashes
    truncate(length=@small) ¦ slugify ¦ urlencode ¦ urlencode_strict ¦ hash(len=@small) ¦ as_str ¦ snakecase ¦ safe
    lowercamelcase ¦ @pathfilter ¦ int | as_str ¦ float | as_str ¦ wordcount | as_str ¦ length | as_str`,
  num: "@num0 ¦ @num0 @math @num0 ¦ (@num0 @math @num0) @math @num0",
  num0: "1 ¦ 2 ¦ 7 ¦ -12 ¦ 0.1 ¦ 2.5 ¦ 3.0 ¦ -7.5",
  math: "+ ¦ - ¦ * ¦ / ¦ %",
  rounding: "abs ¦ int ¦ float ¦ round ¦ round(method='common', precision=1) ¦ round(method='floor') ¦ as_str",
  list: "[] ¦ [@num0, @num0] ¦ [@str0, @str0] ¦ s | split(pat=@part) ¦ range(end=@small)",
  list0: "[1, 2]",
  reduce: `first ¦ last ¦ length ¦ reverse ¦ nth(n=@small) ¦ join(sep=@part) ¦ slice(start=@index, end=@index)
    concat(with=n) ¦ concat(with=l)`,
  bool: `@maybe or @maybe ¦ @maybe and not @maybe ¦ n @order @num0 ¦ s == @str0 ¦ @part in s ¦ s not in l
    @maybe is defined ¦ s is @strtest ¦ @name is @kind ¦ not s | length > 2 or n < 0`,
  bool0: "@maybe or @maybe ¦ s is @strtest ¦ @name is @kind",
  condition: "@bool ¦ not n @order @num0 ¦ not @name is @kind",
  name: "s ¦ n ¦ l ¦ vars",
  kind: "string ¦ number ¦ object ¦ iterable",
  strtest: "starting_with(@part) ¦ ending_with(@part) ¦ containing(@part) ¦ matching('^[a-z]')",
};
