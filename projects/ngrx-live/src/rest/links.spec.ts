import { HttpRequest, HttpResponse } from '@angular/common/http';
import { urlOfLink } from './links';

const exchange = (asked, answered) => ({
  request: new HttpRequest('GET', asked),
  response: new HttpResponse({ url: answered }),
});

describe('the URL for a link', () => {
  it.each(['/http://127.0.0.1:2/x', '/https:127.0.0.1:2/x'])(
    "stays on the API's origin where the path %p looks like a URL",
    (link) => {
      const url = urlOfLink(exchange('api/items', 'http://127.0.0.1:1/api/items'), link);
      expect(new URL(url, 'http://127.0.0.1:1/').origin).toBe('http://127.0.0.1:1');
    },
  );

  it.each(['http://127.0.0.1:2//127.0.0.1:2/x', 'a:@127.0.0.1:2/x', 'a:/\\127.0.0.1:2/x'])(
    "stays on the API's origin for %p",
    (link) => {
      for (const asked of ['/api/items', 'http://127.0.0.1:1/api/items']) {
        const url = urlOfLink(exchange(asked, 'http://127.0.0.1:1/api/items'), link);
        expect([typeof url, new URL(url, 'http://127.0.0.1:1/').host]).toEqual([
          'string',
          '127.0.0.1:1',
        ]);
      }
    },
  );

  it('has the prefix again that a proxy has taken off for its inner host', () => {
    const sent = exchange('/api/items/', 'http://127.0.0.1:1/api/items/');
    expect(urlOfLink(sent, 'http://127.0.0.1:2/items/?page=2')).toBe('/api/items/?page=2');
  });

  it("leaves out an interceptor's prefix after a redirect has added a slash", () => {
    const sent = exchange('/items', 'http://127.0.0.1:1/api/items/');
    expect(urlOfLink(sent, '?page=2')).toBe('/items/?page=2');
  });
});
