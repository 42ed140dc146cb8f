// Sentences written by a model for these tests. A sample is a few of them in any order.
export const SENTENCES = {
  en: [
    'The compositor set the type by hand, letter by letter, and slid each finished line onto the galley.',
    '“Why,” asked Avery, “is a well-known, first-rate office so difficult to find?”',
    'We paid $1,250.75 (about 15% more than in 2019–2020) for two-thirds of the paper—and waited.',
    'See https://example.org/docs/line-breaks?lang=en&v=2 or write to type@example.org.',
    'AVATAR, To Yvonne; 3 x 4 = 12, A - B, and/or [sic]… it’s fine!',
    'In\u00adcom\u00adpre\u00adhen\u00adsi\u00adbil\u00adi\u00adties cost 10\u00a0km of zero\u200bwidth  patience.',
  ],
  de: [
    'Die Donaudampfschifffahrtsgesellschaft veröffentlichte „größere Änderungen“ am Fahrplan.',
    'Über 1.200 Bücher – alle handgesetzt – stehen z. B. im Erd- und Obergeschoss.',
    '»Qu’est-ce que c’est\u202f?« fragte er, und sie flüsterte: ‚Nichts.‘',
  ],
  ru: [
    'Наборщик брал литеры по одной и ставил их в верстатку, строка за строкой.',
    '«Кто-нибудь видел корректуру?» — спросил редактор в 1905 г.',
    'Ο τυπογράφος διάβασε τη σελίδα δύο φορές· δεν βρήκε κανένα λάθος.',
  ],
  code: [
    '\tif (rows[i].width >= limit && !isLast) { total += measure(text.slice(a, b)); }',
    'const url = `${base}/v1/layout?width=${w}`;\t// TODO: retry (twice?)',
    'std::vector<std::pair<int, float>> x = {{1, -2.5f}, {3, 4e-9}}; p->next = nullptr;',
    "SELECT a.*, COUNT(b.id) FROM a\tLEFT JOIN b ON a.id=b.a_id WHERE name LIKE '%x_y%';",
  ],
  zh: [
    '排字工人把铅字一个一个地捡出来，排成一行，再放进长盘里。',
    '他问：“这一页（第12页）校对过了吗？”她说：“还没有……”',
    '《印刷史》、《字体设计》都是好书；价格是58.00元，比去年高3%。',
    '我们用Unicode处理文字——包括标点、数字和字母！',
  ],
  'zh-TW': [
    '排字工人把鉛字一個一個地撿出來，排成一行。',
    '他問：「這一頁（第12頁）校對過了嗎？」她說：「『還沒有』。」',
  ],
  ja: [
    '植字工は活字をひとつずつ拾って、ゲラの上に並べていった。',
    '「ちょっと待ってください。」と彼女は言い、（念のため）『校正刷り』を読み返した。',
    'コンピューターで組版すると、1ページ・約0.5秒で終わるらしい！',
  ],
  ko: [
    '식자공은 활자를 하나씩 골라 줄을 맞추어 놓았다.',
    '“교정은 끝났습니까?” 하고 편집자(45세)가 물었다.',
    '컴퓨터로 조판하면 한 쪽에 0.5초쯤 걸린다.',
  ],
  th: [
    'ช่างเรียงพิมพ์หยิบตัวอักษรทีละตัวแล้ววางเรียงกันเป็นบรรทัด',
    'บรรณาธิการอ่านต้นฉบับสองครั้ง (รวม 120 หน้า) แต่ไม่พบข้อผิดพลาดใด ๆ',
    'น้ำหมึกแห้งช้าในฤดูฝน',
  ],
  hi: [
    'मुद्रक ने एक-एक अक्षर चुनकर पंक्ति में सजाया।',
    'संपादक ने पूछा, “क्या पृष्ठ 12 की त्रुटियाँ ठीक हो गईं?”',
    'श्रेष्ठ पुस्तकें विद्यार्थियों के ज्ञान को बढ़ाती हैं।',
  ],
  he: [
    'הסדר אסף את האותיות אחת־אחת וסידר אותן בשורה.',
    'העורכת שאלה: "האם עמוד 12 (הראשון) כבר מוכן?"',
    'שָׁלוֹם, הספר יצא לאור ב-1998.',
  ],
  ar: [
    'جمع عامل المطبعة الحروف حرفًا حرفًا، ثم صفّها في سطر واحد.',
    'سأل المحرر: «هل انتهت الصفحة (١٢) أم لا؟»',
    'طُبِعَ الكتابُ سنة 1998 في ثلاثة آلاف نسخة.',
  ],
  emoji: ['Lunch 🍓🍰 was great 👍🏽!', 'The cook 🧑‍🍳 and a family 👩‍👩‍👧 flew 🇯🇵🇫🇷 home.', '🌍🌎🌏🚀🚀🚀✨🎉🎉 wow'],
}
