// The routes of RealServersIT. The argument is the module to serve with: http or http2.
const server = require(process.argv[2]).createServer(async (request, response) => {
  const [path, query = ""] = request.url.split("?");
  if (path === "/crash") {
    response.destroy(new Error("asked to"));
  } else if (path === "/deny") {
    response.writeHead(401).end("no");
  } else if (path === "/stream") {
    response.write("one");
    response.end("two");
  } else if (path === "/generate") {
    request.resume();
    console.log("generating");
  } else {
    const parts = [Buffer.from(query, "latin1")];
    request.on("data", (part) => parts.push(part));
    request.on("end", () => response.end(Buffer.concat(parts)));
  }
});
server.listen(0, "127.0.0.1", () => console.log(`127.0.0.1:${server.address().port}`));
