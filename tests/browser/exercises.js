// Answering a lesson's exercise as a student would, from the formulas in its script.

/** The data that the seed 0 chooses. */
export const firstData = (exercise) =>
  Object.fromEntries(Object.entries(exercise.data ?? {}).map(([name, values]) => [name, values[0]]));

/** The entries of an answer, row by row, with numbers in place of the data. */
export function entries(formulas, data) {
  const filled = (word) => {
    const names = word in data ? [word] : [...word];
    return names.every((name) => name in data) ? names.map((name) => `(${data[name]})`).join("") : word;
  };
  const fill = (formula) => `${formula}`.replace(/@\{(.*?)\}/g, "($1)").replace(/[A-Za-z]\w*/g, filled);
  return [formulas].flat(2).map(fill);
}

export async function typeAnswers(lab, exercise, data) {
  const texts = exercise.answers.flatMap((answer) => entries(answer.hand, data));
  for (const [index, text] of texts.entries()) await lab.control("exercise.answer").nth(index).fill(text);
  await lab.click("exercise.check");
}
