/**
 * For each language that shares an extension, things that it writes and the others with that extension do not. They are
 * matched against lines with no indent, and each counts once.
 */
export const CLUES: Record<string, RegExp[] | undefined> = {
  // A header that guards its C++ is meant for C too.
  c: [/^#\s*if.*\b__cplusplus\b/m],
  cpp: [
    /^#\s*include\s*<(?:[a-z_]+|Q[A-Z]\w+|[\w/]+\.hpp)>/m,
    /^template\s*</m,
    /^(?:inline |using )?namespace(?: [\w:]+)?\s*[{;]/m,
    /^class (?:\w+ )*\w+\s*(?:[{;]|:\s*(?:public|private|protected|virtual)\b)/m,
    /^(?:public|private|protected):/m,
    /\bstd::\w|\w::\w+\(/,
    /^(?:static |inline )*(?:virtual|constexpr|explicit) \w|^enum class |^using \w+ =|\b(?:static|reinterpret)_cast</m,
  ],
  'objective-c': [
    /^@(?:interface|implementation|protocol|class)\s/m,
    /^@(?:end|property|synthesize)\b/m,
    /^#import\s*[<"]/m,
    /^[-+] ?\([\w *<>]+\) ?\w/m,
    /\bNS[A-Z][a-z]\w+ ?\*|[\s(:]@"|@autoreleasepool/,
  ],
  hack: [/^<\?hh/, /^(?:\w+ )*function \w+.*\(.*\$\w/m, /\$this->/],
  matlab: [
    /^%(?:[\s%{A-Za-z]|$)/m,
    /^function\b[^{\n]*$|^classdef\b/m,
    /^end(?:function|if|for|while)?;?$/m,
    /\b(?:zeros|ones|disp|figure|plot|linspace|numel|size)\(|^(?:clear|clc|close all|hold on)\b/m,
    /^\w+ ?= ?\[[^\]\n]*[,;\d][^\]\n]*\];?$|\(:[,)]|\.[*^]\s?[\w(]/m,
  ],
  wolfram: [
    /^\(\*\s/m,
    /\w\[.*\w_.*\] ?:=/,
    /\b(?:BeginPackage|Begin|Module|Needs|Get|Table|With|Paclet)\[/,
    /::usage\b/,
  ],

  v: [/^(?:pub )?fn [\w(]/m, /^module \w+$/m, /^import [a-z][\w.]*\w$/m, /\bprintln\(|\bmut \w+ :=/],
  verilog: [
    /^endmodule\b/m,
    /^module\s+\w+\s*[(#;]/m,
    /^`(?:timescale|define|include|ifn?def|default_nettype|pragma)\b/m,
    /^(?:always\s*@|initial begin|assign\s)/m,
    /^(?:input|output|inout|wire|reg|parameter)[\s[]/m,
  ],
  coq: [
    /^(?:From \S+ )?Require\s/m,
    /(?:^|\s)(?:Proof|Qed|Defined|Admitted)\.(?:\s|$)/,
    /^(?:Theorem|Lemma|Definition|Fixpoint|Inductive|Record|Notation|Section|Module|Axiom)\s/m,
  ],

  perl: [
    /^use (?:strict|warnings|v?5\b|base|parent|lib ['"q])/m,
    /^package [\w:]+;/m,
    /^my [$@%(]/m,
    /^sub \w+\s*\{/m,
    /[\w}]->[\w{[]|@_\b|=~ /,
    /^1;$/m,
  ],
  raku: [
    /^use v6\b/m,
    /^(?:unit |my )?(?:module|class|role|grammar) [\w:]+(?:;| is | does |\s*\{)/m,
    /^(?:multi|proto) |^(?:token|rule|submethod) \w|\bis (?:export|rw|copy)\b/m,
    /^has (?:[\w:]+ )?[$@%&][.!]|\$![a-z]\w|[$@%]\*[A-Z]{2}/m,
    /^(?:my|our) [A-Z]\w+ [$@%]|\s-> [$@]\w+.*\{/m,
    /^use Test;|^=begin pod/m,
    /[$@]\w+\.(?:say|elems|chars|push|map|keys|new|join|Str|Int)\b/,
  ],
  prolog: [/^:- ?\w/m, /^[a-z]\w*(?:\(.*\))?\s*(?::-|-->)/m, /^[a-z]\w*\(.*\)\.$/m],

  latex: [/^\\(?:NeedsTeXFormat|ProvidesClass|LoadClass|RequirePackage|(?:re)?newcommand|def)\b/m],
  apex: [/^(?:public|private|global)\s[\w ]*\b(?:class|interface|enum) \w/im],
  vb: [/^VERSION \d\.\d CLASS|^Attribute VB_/m, /^End (?:Sub|Function|Property)\b/m],
  shellscript: [/^(?:fi|esac|done)$/m],

  puppet: [/^(?:class|define|node) [\w:'"/]+.*[({]/m, /^\w+\s+=> /m],
  pascal: [
    /^(?:unit|program|library) [\w.]+;/im,
    /^(?:procedure|function) [\w.]+ ?(?:\(.*:.*|:.*)?;/im,
    /^end[;.]$/im,
    /\{\$(?:mode|ifn?def|define|i)\s/i,
  ],
  asm: [/^(?:mov|push|pop|call|jmp|lda|sta|ldr)\w?\s|^[.%](?:macro|equ|define|section)\b|^\w+:?\s+equ\s/im, /^;/m],
  php: [/<\?php\s/, /\$\w+->\w/],
  html: [/^<(?:div|p|ul|li|table|tr|td|a|span|h\d|form|nav|script|link|meta)[\s>]/im, /<\/(?:div|p|ul|table|a)>/i],
  sql: [/^(?:select\s.*\bfrom|insert into|create (?:table|view|index)|alter table|drop table)\s/im],

  d: [/^(?:module|import) [\w.]+\s*[;:,]/m, /\)\s*\{/],
  make: [/^[\w./-]+\.(?:o|obj|d|lo|rlib|rmeta)(?: [\w./-]+)* ?:(?: |$)/m],
  fsharp: [/^(?:let|open|module|namespace|type) /m],
  glsl: [
    /^#version \d/m,
    /^(?:uniform|varying|attribute|precision) \w/m,
    /\bgl_[A-Z]\w+/,
    /^(?:(?:in|out|const) )?(?:vec|mat)[2-4] \w/m,
  ],
  shaderlab: [/^Shader\s+"/m, /^SubShader\b/m, /^(?:CG|HLSL|GLSL)PROGRAM/m, /^Pass\b/m],
  genie: [/^\[indent=\d\]|^(?:init|uses)$|^def \w/m],
  erlang: [/^-(?:module|export)\(|^%%/m, /^\w+\(.*\) ->/m],
  javascript: [
    /\bfunction\b ?[\w$]* ?\(/,
    /^(?:export )?(?:var|let|const) [\w$]+ =/m,
    /^import .* from ['"]|^export default |^['"]use strict/m,
    /^\}\)\(.*\);?$/m,
  ],
  csharp: [/^(?:using [\w.]+;|var \w+ = )/m, /\bTask\("/],
  coffee: [/^\w+ = require ['"]/m, /[-=]>$/m],
  python: [/^(?:import \w|from [\w.]+ import )/m, /\b(?:Analysis|EXE)\(/],
  ruby: [/^require(?:_relative)? ['"]/m, /^(?:RSpec\.)?describe\b.* do$/m],

  ini: [/^\[[^\]\n]+\]$/m, /^[\w.-]+ ?=/m],
  nginx: [/^(?:server|http|events|(?:location|upstream) .*?)\s*\{/m, /^(?:listen|server_name|proxy_pass|root)\s.*;$/m],
  apache: [
    /^<(?:VirtualHost|Directory|IfModule|Location|Files)\w*\s/m,
    /^(?:ServerName|ServerRoot|DocumentRoot|LoadModule|RewriteRule)\s/m,
  ],
}
