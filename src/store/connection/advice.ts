// What to do about a connection that could not be opened.

const PRIVATE_CA =
  "The server's certificate is not from an authority that is trusted here. Download your provider's CA certificate, and add sslmode=verify-full&sslrootcert=<its file> to DATABASE_URL. If that is there already, the file is not that of this server's authority.";

/** By the error's code and message. The first that matches is given. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /SELF_SIGNED_CERT|UNABLE_TO_VERIFY_LEAF|UNABLE_TO_GET_ISSUER|CERT_SIGNATURE_FAILURE/,
    PRIVATE_CA,
  ],
  [
    /ERR_TLS_CERT_ALTNAME_INVALID/,
    'In DATABASE_URL, use the host name that the certificate has. To check only who issued it, write sslmode=verify-ca&sslrootcert=<file>.',
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    "Renew the server's certificate, or correct this machine's clock.",
  ],
  [
    /does not support SSL/,
    'Turn TLS on at the server, or write sslmode=disable in DATABASE_URL if the network is private.',
  ],
  [
    /no encryption|SSL (connection is )?required|connection is insecure/i,
    'The server may take only TLS. Add sslmode=verify-full to DATABASE_URL.',
  ],
  [
    /^(ENOENT|EACCES|EISDIR) .*(open|read)/,
    'Check the files that sslrootcert, sslcert and sslkey name in DATABASE_URL.',
  ],
  [
    /unsupported startup parameter|^0A000 /i,
    'DATABASE_URL leads to a connection pooler, which takes no `options`. Remove them from the address and from PGOPTIONS, and use ALTER ROLE … SET instead.',
  ],
  [
    /statement pooling/,
    'DATABASE_URL leads to a pooler in statement mode. Set its pool_mode to transaction.',
  ],
  [
    /^53300 |max_client_conn/,
    'Lower ONCEWARD_DATABASE_CONNECTIONS, run fewer replicas, or point DATABASE_URL at a pooler.',
  ],
  [
    /^(ENOTFOUND|EAI_AGAIN) /,
    'Check the host in DATABASE_URL. In its password, write #, / and ? as %23, %2F and %3F.',
  ],
  [
    /^ERR_INVALID_URL /,
    'DATABASE_URL takes one host, and a password with its #, / and ? written as %23, %2F and %3F.',
  ],
];

export function adviceFor(error: unknown): string {
  const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
  return (
    ADVICE.find(([pattern]) => pattern.test(`${String(code)} ${message}`))?.[1] ??
    'Check DATABASE_URL: its host, port, user, password and name, and that the server runs.'
  );
}
