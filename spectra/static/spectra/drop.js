// Sends dropped files and folders a few at a time, with progress, and then shows their table.

const FILES_A_REQUEST = 10;
const BYTES_A_REQUEST = 5e6;
const LARGEST_FILE_BYTES = 50e6;
const CLUTTER = /(^|\/)(\.|~\$|thumbs\.db$|desktop\.ini$)/i;

const form = document.getElementById("drop");

async function* walk(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    yield { file, path: entry.fullPath.slice(1) };
    return;
  }
  const reader = entry.createReader();
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let children = await next(); children.length; children = await next()) {
    for (const child of children) yield* walk(child);
  }
}

const named = (files) => [...files].map((file) => ({ file, path: file.name }));

async function droppedFiles(transfer) {
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.length) return named(transfer.files);
  const found = [];
  for (const entry of entries) for await (const each of walk(entry)) found.push(each);
  return found;
}

const bytesOf = (files) => files.reduce((sum, { file }) => sum + file.size, 0);

function inParts(files) {
  const parts = [];
  for (const each of files) {
    const last = parts.at(-1);
    const fits = last?.length < FILES_A_REQUEST && bytesOf([...last, each]) < BYTES_A_REQUEST;
    if (fits) last.push(each);
    else parts.push([each]);
  }
  return parts;
}

// Resolves to the refusal, which is empty if there is none. Unlike fetch, this reports progress.
function post(part, onProgress) {
  const body = new FormData();
  body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  for (const { file, path } of part) {
    body.append("files", file);
    body.append("paths", path);
  }
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", form.action);
    request.setRequestHeader("Accept", "text/plain");
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = () => {
      const answered = request.getResponseHeader("Content-Type")?.startsWith("text/plain");
      resolve(answered ? request.responseText : "They did not arrive. Drop them again.");
    };
    request.send(body);
  });
}

async function send(dropped) {
  const [progress, status] = [form.querySelector("progress"), form.querySelector("output")];
  const wanted = dropped.filter(({ path }) => !CLUTTER.test(path));
  const files = wanted.filter(({ file }) => file.size <= LARGEST_FILE_BYTES);
  const refusals = wanted
    .filter((each) => !files.includes(each))
    .map(({ path }) => `${path}: it is larger than ${LARGEST_FILE_BYTES / 1e6} MB.`);
  Object.assign(progress, { hidden: false, max: files.length || 1, value: 0 });
  progress.scrollIntoView({ block: "nearest" }); // under a long table, it may be out of sight
  let sent = 0;
  for (const part of inParts(files)) {
    status.textContent = `Reading file ${sent + 1} of ${files.length}…`;
    const refusal = await post(part, (share) => (progress.value = sent + share * part.length));
    if (refusal) refusals.push(`${part.map(({ path }) => path).join(", ")}: ${refusal}`);
    sent += part.length;
  }
  return refusals;
}

// Files may be dropped while others are on their way. The page reloads once, after the last.
let queue = Promise.resolve([]);
function enqueue(files) {
  const mine = (queue = queue.then(async (refusals) => [
    ...refusals,
    ...(await Promise.resolve(files).then(send, () => ["The dropped files cannot be opened."])),
  ]));
  mine.then((refusals) => {
    if (mine !== queue) return;
    sessionStorage.setItem("refusals", refusals.join("\n"));
    scrollTo(0, 0);
    location.assign(location.pathname + location.search);
  });
}

if (form) {
  const refusals = sessionStorage.getItem("refusals");
  Object.assign(document.getElementById("refusals"), { textContent: refusals, hidden: !refusals });
  sessionStorage.removeItem("refusals");
  form.elements.files.addEventListener("change", ({ target }) => enqueue(named(target.files)));
  const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    form.classList.remove("over");
    enqueue(droppedFiles(event.dataTransfer));
  });
}
