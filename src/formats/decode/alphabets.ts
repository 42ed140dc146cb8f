/** A language written in single-byte code pages. */
export interface Alphabet {
  /** The likelier first. */
  encodings: string[]
  /** Its lower-case letters, roughly from the commonest to the rarest. */
  letters: string
  /** Whether these letters stand among ASCII ones, or make up words by themselves. */
  latin: boolean
}

const latin = (encodings: string, ...languages: string[]): Alphabet[] =>
  languages.map((letters) => ({ encodings: encodings.split(' '), letters, latin: true }))

const other = (encodings: string, ...languages: string[]): Alphabet[] =>
  languages.map((letters) => ({ encodings: encodings.split(' '), letters, latin: false }))

export const ENGLISH = 'etoianrsldhcupmfgwbyvkxzjq'

export const ALPHABETS: Alphabet[] = [
  ...latin(
    'windows-1252 macintosh cp850',
    'eirsntaoludcpméfvghbqxyàèêjzçôîùûâëïœkw', // French
    'enitrsadluhgocmbfkpzwvüäößjyxq', // German
    'eaornisdcltupmbfvgóháqyíéjzñúxkwü', // Spanish
    'oearisdntmclupvfãgbhçqáíéxzójõúêôâàkyw', // Portuguese
    'eioantrlscdpumgvfzbhèqàòùéìykwxj', // Italian
    'eairstnlodcupmfgbxvhóqàéízèjyçòkúwïü', // Catalan
    'eatnrisldokgmfpvuäöåcbhyjxéwzq', // Swedish
    'erntilsadkogfmuvpbhåyæøjcxwézq', // Danish and Norwegian
    'iteansolkuärmvypdhjböcgfxwzq', // Finnish
    'entairodslgvmkpubchwfjzyëéxïèöq', // Dutch
  ),
  ...latin(
    'windows-1252',
    'anirestlkumgoðdfvháíbpþyjóæöúéýcxwzq', // Icelandic
    'aietslunkdromvpgäjbhõüföcšžxwyzq', // Estonian
    `${ENGLISH}éüöäáóíñèçãåøëàúôïêßâæîõûòìùœšž`, // English, with names and words from the others
  ),
  ...latin(
    'windows-1250 iso-8859-2',
    'aieonzwrtsypkcdulmjłgbężąśhóćfńźxvq', // Polish
    'oenatsprvluikídzmácbyhjěřčéýžšůgfúňťďóxwq', // Czech
    'oaenirtsvpkuldmzbácyhjíčýťúéžšfľgóôňäďxĺŕwq', // Slovak
    'eatlsnkrzoáimégvhbydpfjóöőcíuüúűxwq', // Hungarian
    'aieonrtsjkpudlvmzgbcčšhćžfđxwyq', // Croatian and Slovene
    'eiatrnuclsoădpmfţşgvbîzâhxjkwyq', // Romanian
  ),
  ...latin('windows-1254', 'aeilrnıstkdmyuobüşgçzcpğvhöfİjâîxwq'), // Turkish
  ...latin(
    'windows-1257',
    'iasteornkulpmdvgyjšėbųįžąčūfczęhxwq', // Lithuanian
    'aisternuoklmpādvēzjīgbšcfļūņhķžģčxwyq', // Latvian
  ),
  ...latin('windows-1258', 'nhticg\u0323\u0301\u0300aôuêư\u0309đmoơâáàvlrykpbdsă\u0303eóíqxùúéè'), // Vietnamese
  // Russian, Ukrainian, Bulgarian and Serbian.
  ...other('windows-1251 koi8-r cp866 iso-8859-5 maccyrillic cp855', 'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ'),
  ...other('windows-1251 koi8-u', 'оаниівтерскдлумпязьбгчйхцжюїєшщфґ'),
  ...other('windows-1251', 'аеиотнрсвдклпмзуъјягбчцжшщфхйњљћђџю'),
  ...other('windows-1253 iso-8859-7', 'ατοεινσρηκπμυςλίόάέδγήωχύθφώβξζψϊΐϋ'),
  ...other('windows-1255', 'יוהלמתארבנשעכדםקחפסןגטצזךףץ'),
  ...other('windows-1256 iso-8859-6', 'اليمونرتبةعدفهسكقأحجشطصىخإذثزضغءئظآؤًَُِّْپچگکژ'),
  ...other('windows-874', 'านร่อกเง้มยลวัดีทสติะปบคหแพขไจใืชุู็์ำโึผถศซธณษญฟภฐฉๆฝฤฮ๊ฏฎ๋ฒฑฬฆฌ'),
]

/** A language written in a multi-byte encoding. */
export interface Repertoire {
  encoding: string
  /** Its commonest characters. */
  frequent: string
  /** The two-byte codes, inclusive, that its standard sets aside for everyday ideographs or syllables. */
  everyday: [number, number]
  kana: boolean
}

const FREQUENT_KANJI =
  '日本人一大年中出時行見月分後前生間上東今金入学高円子外来気小山話女北書先名川水語何南校毎' +
  '天火右読友左休父雨会社自事者地業方新場合用定表示使京世界文字数値無効設更変作成'

export const REPERTOIRES: Repertoire[] = [
  { encoding: 'shift_jis', frequent: FREQUENT_KANJI, everyday: [0x889f, 0x9872], kana: true },
  { encoding: 'euc-jp', frequent: FREQUENT_KANJI, everyday: [0xb0a1, 0xcfd3], kana: true },
  {
    encoding: 'gb18030',
    frequent:
      '的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所' +
      '然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实日无文件名数字世' +
      '界请错误使据式号表程输入标目置北京',
    everyday: [0xb0a1, 0xd7f9],
    kana: false,
  },
  // Japanese as saved on a Chinese computer.
  { encoding: 'gb18030', frequent: FREQUENT_KANJI, everyday: [0xb0a1, 0xd7f9], kana: true },
  {
    encoding: 'big5',
    frequent:
      '的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所' +
      '然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心她本前開但因只從想實日無文件名數字世' +
      '界請錯誤使檔案式號表程輸入標目資料台灣',
    everyday: [0xa440, 0xc67e],
    kana: false,
  },
  {
    encoding: 'euc-kr',
    frequent:
      '이다는의에을를가하고지한로은서기도사니자리어대있나시인수들그아으해정일게만라것적보과부제상주요구전스여없습면했' +
      '었우내마장성소거동되세용안합입할문국와화계드트중무원비신모경개려오위학생않말러름파녕감울',
    everyday: [0xb0a1, 0xc8fe],
    kana: false,
  },
]
