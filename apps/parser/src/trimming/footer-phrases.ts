import { anyOf } from './patterns.js';

/** How a footer says "sent from", at its start or, in some languages, at its end. */
const SENT = new RegExp(
  [
    '^(?:sent (?:from|via|with|using|on|by)|get|download|shared via|secured with)',
    '^(?:von|gesendet|diese nachricht wurde|mit)(?=.*(?:gesendet|von|mit))|gesendet|versendet|herunterladen$|beziehen$|^holen sie sich',
    '^(?:envoyé|provenance|obtenir|télécharge[rz])|^(?:envia(?:d[oa]|t)|obtener|obter|baixe|descarga)|^(?:inviat[oa]|scarica|ottieni)',
    '^(?:verstuurd|verzonden)|downloaden$|^(?:skickat|sendt|hämta|skaffa|hent|få|last ned)|^(?:lähetetty|hanki)|^(?:wysłan[eoa]|pobierz|uzyskaj)',
    '^(?:odesláno|odoslané|poslano|trimis|dihantar|dikirim|terkirim|dapatkan|(?:được|đã) gửi)|küldve$|gönderildi$|edinin$',
    '^(?:отправлено|получить|скачайте|надіслано|відправлено|στάλθηκε|נשלח|(?:تم الإرسال|[أم]ُ?رسلت?|أُرسل)|ส่งจาก)|भेजा गया$|থেকে পাঠানো$',
    '^(?:发自|發自|来自|获取|取得|从|從)|(?:发送|傳送|から送信(?:されました)?|を入手|を取得|에서 보냄|에서 보냈습니다|에서 보낸 메일입니다|다운로드|받기)$',
  ].join('|'),
  'giu',
);
const PRODUCT = new RegExp(
  [
    '(?<![a-z])(?:i(?:phon|pad|pod)\\p{Ll}{0,5}|ios|apple watch|android|blackberry|galaxy|samsung|huawei|xiaomi|redmi|xperia|oneplus|oppo|nokia|htc|lg',
    'moto(?:rola)?|droid|wiko|asus|fairphone|kindle|windows|outlook|yahoo!?|aol|gmail|proton ?mail|tuta(?:nota)?|k-9|thunderbird|superhuman',
    'blue ?mail|typeapp|aqua ?mail|mymail|mail\\.ru|gmx|web\\.de|zoho|mailspring|fastmail|libero|tiscali|telekom|xfinity|verizon|t-mobile',
    "at&t|smartphone|mobile (?:phone|device)|mobilen mail|handy|móvil|celular)(?![a-z])[\\p{Ll}'’:]{0,8}|华为|小米|手机|邮箱|삼성|갤럭시|스마트폰|яндекс|网易",
  ].join('|'),
  'giu',
);
/** Names that are everyday words too. "Sent from Orange" is a postcard, so they need `OWNED` beside them. */
const EVERYDAY_PRODUCT =
  /(?<!\p{L})(?:(?:cell ?)?phone|mobile|tablet|mac|telefon[eo]?|téléphone|teléfono|honor|pixel|vivo|palm|surface|spark|airmail|sparrow|nine|edison|newton|orange|sprint|почт\p{L}+)(?!\p{L})/giu;
const OWNED =
  /(?<!\p{L})(?:my|meinem|mon|mi|meu|mio|mijn|min|мобильн\p{L}+|mail|app|application)(?!\p{L})|^sent (?:with|using) \S+$/iu;
/** The small words that footers put around the product's name. Any other word makes the line prose. */
const FILLER = new Set(
  `my your a an the for on by from with via and app mail email e-mail phone device tablet wireless network secure smart now evolution capable
  mein meinem meiner von vom mit der dem aus für gerät mobiltelefon telefon de du depuis mon ma à partir avec pour l d appareil application courrier sécurisée messagerie
  desde mi para con el la correo dispositivo teléfono do da meu minha o no pelo telemóvel dal dall mio per il posta vanaf vanuit met mijn voor apparaat
  från min mitt för fra til enhet enhed laitteesta minun z ze mojego moj dla przez aplikacji programu urządzenia smartfona mého môjho zařízení pe meu dari saya untuk
  từ của tôi için cihazımdan с со из моего для устройства смартфона мобильной з мого από το μου מה שלי من الـ الخاص بي جهاز ของฉัน मेरे से
  мобильного приложения program systemu älypuhelimesta akıllı telefonumdan ul des del s mog هاتف الذكي আমার
  我的 的 版 用 大师 智慧型手機 の メール スマートフォン 나의 내 용 az ről ról`.split(/\s+/),
);
const MODEL_WORD =
  /^(?:mi|pro|max|plus|mini|air|ultra|note|tab|edge|touch|lite|mate|active|fold|flip|nexus|lumia|pre|fire|bold|torch|connect|go|free|cellular|rogers|bell|telus|vodafone|metropcs|cricket|boost|virgin|google|microsoft|apple|sony|amazon)$/i;
const SLOGAN = /^Yahoo Mail ?: \p{L}+, \p{L}+(?:,| \p{L}{1,3}) \p{L}+$/u;
const APOLOGY =
  /[,.;(–—-] {0,2}(?:so )?(?:please )?(?:excuse|pardon|forgive|sorry for|apologies for)[^.]{0,40}(?:typos?|brevity|errors|mistakes)[\w ]{0,20}[.)]{0,2}$/i;

/** "Sent from my iPhone" and its kin: a way of saying "sent", a product, and nothing that a person would add. */
export function isFooter(line: string): boolean {
  if (line.length > 200) return false;
  const text = line
    .replace(/<?https?:\S+/g, '')
    .replace(APOLOGY, '')
    .replace(' all new ', ' ')
    .replace(/^[-–—_*\s\p{Cf}]+|[.。!*\s\p{Cf}]+$/gu, '');
  if (SLOGAN.test(text)) return true;
  const rest = text.replace(SENT, ' ');
  if (rest === text) return false;
  // "Get" begins too many sentences to count before any product.
  if (/^(get|download)/i.test(text) && !/^\w+ (outlook|blue ?mail|typeapp|aqua ?mail)\b/i.test(text)) return false;
  const unbranded = rest.replace(PRODUCT, ' ');
  const others = unbranded.replace(EVERYDAY_PRODUCT, ' ');
  if (unbranded === rest && (others === rest || !OWNED.test(text))) return false;
  const words = others.match(/[\p{L}\p{M}\p{N}]+(?:-mail)?/gu) ?? [];
  const unknown = words.filter((word) => !FILLER.has(word.toLowerCase()));
  return unknown.length <= 4 && unknown.every((word) => /\d|^[A-Z]{1,6}$/.test(word) || MODEL_WORD.test(word));
}

const VIRUS_SCAN = anyOf(
  '^(?:virus-?free|virenfrei|sans virus|libre de virus|livre de vírus|privo di virus|virusvrij)\\.? ?www\\.av',
  '^this e-?mail has been (?:checked|scanned) (?:for viruses )?by|^no virus found in this|^diese e-mail wurde von .{0,40} auf viren',
  '^this message has been scanned for viruses|^l.absence de virus dans ce courrier',
);
const LEGAL_SIGNS = [
  anyOf('confidential|privileged|vertraulich|confidentiel|confidencial|riservat|vertrouwelijk'),
  anyOf(
    'intended (?:recipient|solely|only)|addressee|received (?:this|it) .{0,30}in error|adressat|irrtümlich|destinataire|destinat[aá]rio|geadresseerde',
  ),
  anyOf(
    'this (?:e-?mail|message|communication|transmission)|diese e-?mail|ce (?:message|courriel)|est[ea] (?:mensa[jg]e|correo|e-?mail)|quest[oa] (?:messaggio|e-?mail)|dit (?:bericht|e-?mail)',
  ),
];

/** A paragraph that a company's mail server or a virus scanner appends. */
export function isServerNotice(paragraph: string): boolean {
  return VIRUS_SCAN.test(paragraph) || (paragraph.length > 120 && LEGAL_SIGNS.every((sign) => sign.test(paragraph)));
}
