import { cp037With } from '../io/code-pages.js';
import type { CodePage } from '../io/encoding.js';

/** Where each page differs from cp037: a byte in hexadecimal, then its character. They agree with glibc's iconv. */
const DIFFERENCES: Readonly<Record<string, string>> = {
  cp277: '47} 4a# 4f! 5a¤ 5bÅ 5f^ 67$ 6aø 70¦ 7bÆ 7cØ 80@ 9c{ 9e[ 9f] a1ü b0¢ ba¬ bb| c0æ d0å dc~',
  cp278: '43{ 47} 4a§ 4f! 51` 5a¤ 5bÅ 5f^ 63# 67$ 6aö 79é 7bÄ 7cÖ 9f] a1ü b0¢ b5[ ba¬ bb| c0ä cc¦ d0å dc~ ' + 'ec@',
  cp280: '44{ 48\\ 4a° 4f! 51] 54} 58~ 5aé 5f^ 6aò 79ù 7b£ 7c§ 90[ a1ì b0¢ b1# b5@ ba¬ bb| c0à cd¦ d0è dd` ' + 'e0ç',
  cp284: '49¦ 4a[ 5a] 69# 6añ 7bÑ a1¨ b0¢ ba^ bb! bd~',
  cp285: '4a$ 5b£ a1‾ b0¢ b1[ ba^ bc~',
  cp297: '44@ 48\\ 4a° 4f! 51{ 54} 5a§ 5f^ 6aù 79µ 7b£ 7cà 90[ a0` a1¨ b0¢ b1# b5] ba¬ bb| bd~ c0é d0è dd¦ ' + 'e0ç',
  cp870:
    '44ţ 46ă 47č 49ć 4a[ 4f! 52ę 54ů 57ľ 58ĺ 5a] 5f^ 64˝ 66Ă 67Č 69Ć 6a| 70ˇ 72Ę 74Ů 77Ľ 78Ĺ 80˘ 8aś ' +
    '8bň 8cđ 8eř 8fş 9ał 9bń 9cš 9e˛ a0ą aaŚ abŇ acĐ aeŘ afŞ b0· b1Ą b2ż b3Ţ b4Ż b6ž b7ź b8Ž b9Ź baŁ ' +
    'bbŃ bcŠ cdŕ cfő daĚ dbű ddť dfě eaď edŔ efŐ faĎ fbŰ fdŤ',
  cp875:
    '41Α 42Β 43Γ 44Δ 45Ε 46Ζ 47Η 48Θ 49Ι 4a[ 4f! 51Κ 52Λ 53Μ 54Ν 55Ξ 56Ο 57Π 58Ρ 59Σ 5a] 5f^ 62Τ 63Υ ' +
    '64Φ 65Χ 66Ψ 67Ω 68Ϊ 69Ϋ 6a\ufffd 70¨ 71Ά 72Έ 73Ή 74∇ 75Ί 76Ό 77Ύ 78Ώ 80΅ 8aα 8bβ 8cγ 8dδ 8eε 8fζ 9aη ' +
    '9bθ 9cι 9dκ 9eλ 9fμ a0´ aaν abξ acο adπ aeρ afσ b0£ b1ά b2έ b3ή b4ϊ b5ί b6ό b7ύ b8ϋ b9ώ baς bbτ ' +
    'bcυ bdφ beχ bfψ cbω ccΐ cdΰ ce‘ cf― da± db½ dc\ufffd dd· de’ df¦ e1\ufffd eb§ ec\ufffd ed\ufffd ee« ef¬ fb© fc\ufffd fd\ufffd ' +
    'fe»',
  cp1141: '43{ 4aÄ 4f! 59~ 5aÜ 5f^ 63[ 6aö 7c§ 9f€ a1ß b0¢ b5@ ba¬ bb| c0ä cc¦ d0ü dc} e0Ö ec\\ fc]',
  cp1142: '47} 4a# 4f! 5a€ 5bÅ 5f^ 67$ 6aø 70¦ 7bÆ 7cØ 80@ 9c{ 9e[ 9f] a1ü b0¢ ba¬ bb| c0æ d0å dc~',
  cp1143:
    '43{ 47} 4a§ 4f! 51` 5a€ 5bÅ 5f^ 63# 67$ 6aö 71\\ 79é 7bÄ 7cÖ 9f] a1ü b0¢ b5[ ba¬ bb| c0ä cc¦ d0å ' + 'dc~ e0É ec@',
  cp1144:
    '44{ 48\\ 4a° 4f! 51] 54} 58~ 5aé 5f^ 6aò 79ù 7b£ 7c§ 90[ 9f€ a1ì b0¢ b1# b5@ ba¬ bb| c0à cd¦ d0è ' + 'dd` e0ç',
  cp1145: '49¦ 4a[ 5a] 69# 6añ 7bÑ 9f€ a1¨ b0¢ ba^ bb! bd~',
  cp1146: '4a$ 5b£ 9f€ a1¯ b0¢ b1[ ba^ bc~',
  cp1147:
    '44@ 48\\ 4a° 4f! 51{ 54} 5a§ 5f^ 6aù 79µ 7b£ 7cà 90[ 9f€ a0` a1¨ b0¢ b1# b5] ba¬ bb| bd~ c0é d0è ' + 'dd¦ e0ç',
  cp1148: '4a[ 4f! 5a] 5f^ 9f€ b0¢ ba¬ bb|',
  cp1149: '4aÞ 4f! 5aÆ 5fÖ 79ð 7cÐ 8c` 8e{ 9c} 9e] 9f€ a1ö ac@ ae[ b0¢ ba¬ bb| be\\ c0þ cc~ d0æ e0´ ec^',
};

export const EBCDIC_NAMES = Object.keys(DIFFERENCES);

export const ebcdicPage = (name: string): CodePage => {
  const changes = DIFFERENCES[name]!.split(' ').map((entry) => [parseInt(entry.slice(0, 2), 16), entry[2]!] as const);
  return { name, table: cp037With(Object.fromEntries(changes)) };
};
