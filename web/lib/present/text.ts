// What renderers need to keep a user's text from disturbing the text around it.

/** A run of right-to-left words. Unless it is set apart, it reorders the numbers beside it. */
export const RIGHT_TO_LEFT = /([\u0590-\u08ff]+(?: +[\u0590-\u08ff]+)*)/g;

/** Without what would break a line, be invalid in XML, or turn the direction of later text. */
export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu, " ");
