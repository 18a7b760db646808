// Prints the best time, in seconds, in which a warm Carbone fills a template.
// Arguments: the template, a JSON file of data, the repeats, and where to leave the result.

const fs = require("fs");
const render = require("util").promisify(require("carbone").render);

const [template, dataFile, repeats, out] = process.argv.slice(2);
const data = JSON.parse(fs.readFileSync(dataFile));

(async () => {
  let best = Infinity;
  for (let left = Number(repeats); left > 0; left--) {
    const start = performance.now();
    const file = await render(template, data);
    best = Math.min(best, performance.now() - start);
    fs.writeFileSync(out, file);
  }
  console.log(best / 1000);
  process.exit();
})();
