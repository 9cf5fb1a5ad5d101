// Starts `inigram lsp` for the files that inigram knows by name. The server does all the work.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { DidOpenTextDocumentNotification, LanguageClient } = require("vscode-languageclient/node");

// tests/support/program_table.py writes this file, from the table of programs.
const { patterns, copySuffixes } = require("./files.json");

// Files are chosen by their paths, so that each keeps the language that other extensions give it.
const documentSelector = [
  { language: "ini" },
  ...patterns
    .flatMap((pattern) => [pattern, `${pattern}{${copySuffixes.join(",")}}`])
    .map((pattern) => ({ scheme: "file", pattern: `**/${inAnyCase(pattern)}` })),
];

let client;
let output;
let isNeeded = false;
let lastRestart = Promise.resolve();

function inAnyCase(pattern) {
  return pattern.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}

function activate(context) {
  output = vscode.window.createOutputChannel("inigram", { log: true });
  context.subscriptions.push(
    output,
    vscode.workspace.onDidOpenTextDocument(startIfNeeded),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("inigram.path")) restart();
    }),
  );
  vscode.workspace.textDocuments.forEach(startIfNeeded);
}

function startIfNeeded(document) {
  if (!isNeeded && vscode.languages.match(documentSelector, document)) {
    isNeeded = true;
    restart();
  }
}

// Restarts wait for each other, because granting trust can change the command's path too.
function restart() {
  if (isNeeded) {
    lastRestart = lastRestart.then(stop).then(start).catch((error) => output.error(error));
  }
}

async function start() {
  const command = vscode.workspace.getConfiguration("inigram").get("path") || "inigram";
  // By default the server would run in the workspace, where a relative path, or a relative entry
  // of PATH or PYTHONPATH, would find the workspace's own code.
  const options = { cwd: __dirname };
  try {
    await promisify(execFile)(command, ["--version"], options);
  } catch (error) {
    const problem = error.code === "ENOENT" ? "was not found" : `failed (${error.message.trim()})`;
    complain(`The command "${command}" ${problem}.`);
    return;
  }
  client = new LanguageClient(
    "inigram",
    { command, args: ["lsp"], options },
    {
      documentSelector,
      outputChannel: output,
      initializationOptions: { trusted: vscode.workspace.isTrusted },
      synchronize: { configurationSection: "inigram" },
      middleware: { sendNotification },
    },
  );
  try {
    await client.start();
  } catch {
    complain(`"${command} lsp" did not start. The output channel "inigram" has the reason.`);
  }
}

// VS Code calls .gitconfig and many others "properties", which is also the name of Java's dialect.
// "ini" names no dialect, so the server chooses one as the command does.
function sendNotification(type, next, params) {
  if (type === DidOpenTextDocumentNotification.type) params.textDocument.languageId = "ini";
  return next(type, params);
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

async function complain(problem) {
  const remedy = "Install inigram with its lsp extra, or set inigram.path to its absolute path.";
  if (await vscode.window.showErrorMessage(`${problem} ${remedy}`, "Open Settings")) {
    vscode.commands.executeCommand("workbench.action.openSettings", "inigram.path");
  }
}

module.exports = { activate, deactivate: stop };
