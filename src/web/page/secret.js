// The secret of one run of `bncx app`. It comes in the address's fragment, and goes with each request.
//
// It is kept in local storage, so that a link opens in a new tab. Unlike a cookie, that storage is
// closed to the pages of other ports.

const KEY = "bncx:secret";

const inAddress = () => /^#secret=(\w+)$/.exec(location.hash)?.[1];

/** The secret that the address carried, until it is stored. */
let unstored = inAddress();
// A link that is copied or bookmarked must not have it.
if (unstored) history.replaceState(history.state, "", location.pathname + location.search);
// A new run's address differs only in its fragment, for which a browser loads nothing anew.
addEventListener("hashchange", () => inAddress() && location.reload());

function stored() {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

/** The headers that prove the page's right to the server. @returns {Record<string, string>} */
export function authorization() {
  const secret = unstored ?? stored();
  return secret ? { authorization: `Bearer ${secret}` } : {};
}

/** Called once the server has accepted the secret, so that a false link cannot displace the true one. */
export function keepSecret() {
  try {
    if (unstored) localStorage.setItem(KEY, unstored);
    unstored = undefined;
  } catch {
    // The browser keeps nothing for this page, so the secret lasts only until it is loaded again.
  }
}

/** The fragment that lets another address of this page have the secret where storage is forbidden. */
export function fragmentIfUnstored() {
  return unstored ? `#secret=${unstored}` : "";
}
