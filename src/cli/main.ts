#!/usr/bin/env node
// Node takes longer to load the command's modules one by one than to convert most files, so the build bundles them.
// A layout in JavaScript imports the library, though, and the command must then run that same copy.
const sharesLibrary = process.argv.slice(2).some((word) => /\.[cm]?[jt]s$/i.test(word));

await import(sharesLibrary ? './process.js' : './bundle/process.js');

export {};
