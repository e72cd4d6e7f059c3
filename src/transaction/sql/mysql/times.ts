// The spellings that MariaDB reads whole. Any other it reads as far as it makes sense, or as zero.

/** Any punctuation. */
const mark = "[!-/:-@[-`{-~]";
const fraction = String.raw`(\.\d*)?`;
const below24 = String.raw`0*(1?\d|2[0-3])`;
const below60 = String.raw`0*[1-5]?\d`;

// 2020-01-31 23:59:00.5, of which the time may stop anywhere
const day = String.raw`0*\d{1,4}${mark}0*(\d|1[0-2])${mark}0*([12]?\d|3[01])`;
const clock = `${below24}(${mark}(${below60}(${mark}(${below60}${fraction})?)?)?)?`;
const markedDate = String.raw`${day}((T|${mark}|\s+)(${clock})?)?`;

// 20200131, 200131T2359, 20200131235900.5
const monthAndDay = String.raw`(0\d|1[0-2])([0-2]\d|3[01])`;
const hour = String.raw`T?([01]\d|2[0-3])`;
const packedDates = [
  String.raw`(\d\d){1,2}${monthAndDay}`,
  String.raw`\d\d${monthAndDay}${hour}[0-5]\d`,
  String.raw`(\d\d){1,2}${monthAndDay}${hour}[0-5]\d[0-5]\d${fraction}`,
];

// 1970-01-01 23:59:00, 100:59:00.5, 2 23:59, 1005900.5
const hours = String.raw`0*([1-7]?\d?\d|8[0-2]\d|83[0-8])`;
const daysAndHours = String.raw`0*(([12]?\d|3[0-3])\s+${below24}|34\s+0*(1?\d|2[0-2]))`;
const minutesOn = `:${below60}(:${below60}${fraction})?`;
const times = [
  String.raw`${day}(T|\s+)${clock}`,
  hours + minutesOn,
  // After days, a lone digit would not be read.
  String.raw`(?!\d+\s+\d\s*$)${daysAndHours}(${minutesOn})?`,
  String.raw`(${hours}[0-5]\d[0-5]\d|${below60}[0-5]\d|${below60})${fraction}`,
];

export function isDateText(text: string): boolean {
  return dateText.test(text);
}

export function isTimeText(text: string): boolean {
  return timeText.test(text);
}

const dateText = /* @__PURE__ */ new RegExp(
  String.raw`^\s*\+?(${[markedDate, ...packedDates].join("|")})\s*$`,
);
const timeText = /* @__PURE__ */ new RegExp(String.raw`^\s*[+-]?(${times.join("|")})\s*$`);
