// The page's own words, in English, Traditional Chinese and Simplified Chinese.

const LANGUAGES = ["en", "zh-TW", "zh-CN"];
const WORDS = await (await fetch("words.json")).json();

export const knows = (key) => key in WORDS;

/** The text of `key` in the page's language, with `values` in its braces. */
export function say(key, ...values) {
  const text = WORDS[key]?.[LANGUAGES.indexOf(document.documentElement.lang)] ?? key;
  return text.replaceAll("{}", () => values.shift());
}

export function setLanguage(language) {
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll("[data-say]")) {
    element.textContent = say(element.dataset.say);
  }
}
