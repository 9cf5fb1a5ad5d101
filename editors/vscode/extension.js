// Starts `inigram lsp` for the files that inigram knows by name. The server does all the work.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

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
    await tryServer(command, options);
  } catch (error) {
    const reason = error.stderr?.trim() || error.message;
    const problem = error.code === "ENOENT" ? "was not found" : `failed: ${reason}`;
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
    },
  );
  await client.start();
}

// Starts the server and shuts it down. The client's own report of a failure gives no reason.
function tryServer(command, options) {
  const running = promisify(execFile)(command, ["lsp"], { ...options, timeout: 60_000 });
  const messages = [{ id: 1, method: "shutdown" }, { method: "exit" }]
    .map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`);
  running.child.stdin.on("error", () => {}); // The exit status reports the failure.
  running.child.stdin.end(messages.join(""));
  return running;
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
