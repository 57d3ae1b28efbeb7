import { expect, test } from '@jest/globals';
import { BRAZILIAN, BRITON, MEXICAN, paid, titles } from '../../support/chat.ts';
import { startWorld } from '../../support/world.ts';

test.each([
  {
    identity: BRITON,
    words: ['hello', 'menu', 'order 2 lattes', 'yes'],
    price: '• latte: $4.50 (100 left)',
    buttons: ['Confirm', 'Discard'],
    ordered: 'Order ORD-1: 2 × latte, $9.00 in all.',
    thanks: 'ORD-1 is paid. Thank you!',
  },
  {
    identity: BRAZILIAN,
    words: ['Bom dia!', 'menu', 'quero 2 cafe com leite', 'sim'],
    price: '• latte: US$ 4,50 (estoque: 100)',
    buttons: ['Confirmar', 'Descartar'],
    ordered: 'Pedido ORD-1: 2 × latte, total de US$ 9,00.',
    thanks: 'ORD-1 está pago. Obrigado!',
  },
  {
    identity: MEXICAN,
    words: ['¡Buenas tardes!', 'menú', 'quiero 2 café con leche', 'si'],
    price: '• latte: US$ 4,50 (disponibles: 100)',
    buttons: ['Confirmar', 'Descartar'],
    ordered: 'Pedido ORD-1: 2 × latte, US$ 9,00 en total.',
    thanks: 'ORD-1 está pagado. ¡Gracias!',
  },
])('a new customer who says $words.0 orders and pays by doing as told', async (visit) => {
  const world = await startWorld({ shop: true });
  const customer = world.person(visit.identity);
  const [greeting, menu, order, yes] = visit.words;

  expect((await customer.say(greeting)).rows).toHaveLength(6);
  expect((await customer.say(menu)).text).toContain(visit.price);
  expect(titles((await customer.say(order)).buttons)).toEqual(visit.buttons);
  const { text } = await customer.say(yes);
  expect(text).toContain(visit.ordered);
  expect((await customer.sayAndConfirm(/\*[^*]+\*$/.exec(text)![0])).text).toContain(visit.thanks);
});

test('one payout typed in three languages is paid once, and told in each', async () => {
  const world = await startWorld({ shop: true, env: { ONCEWARD_ADMIN_PHONE: BRITON.phone } });
  const owner = world.person(BRITON);

  const { commandId } = await owner.sayAndConfirm('pay $25.50 to acme');

  expect((await owner.say('pagar 25,50 a acme')).text).toContain(
    `*Hecho* · ${commandId}\nSe pagaron US$ 25,50 a ACME.`,
  );
  expect((await owner.say('pagar US$ 25,5 para acme')).text).toContain(
    `*Feito* · ${commandId}\nPagamento de US$ 25,50 feito para ACME.`,
  );
  expect(paid(world)).toEqual([['ACME', 2550]]);
});

test('1.000 is a thousand in Portuguese, and a question in Spanish', async () => {
  const world = await startWorld({ shop: true });
  const [brazilian, mexican] = [
    await world.personWith('staff', BRAZILIAN),
    await world.personWith('staff', MEXICAN),
  ];

  expect((await brazilian.say('pagar 1.000 a acme')).text).toContain(
    'pagar US$ 1.000,00 para ACME',
  );
  expect(titles((await mexican.say('pagar 1.000 a acme')).buttons).sort()).toEqual([
    'US$ 1,00',
    'US$ 1.000,00',
  ]);
});

test('the language follows what a person writes, until they choose one', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const answerTo = async (words: string) => (await clerk.say(words)).text;

  expect(await answerTo('pendentes')).toBe('Não há nada em aberto.');
  expect(await answerTo('xyzzy')).toMatch(/^Não entendi/);
  expect(await answerTo('pending')).toBe('Nothing is open.');

  expect(await answerTo('language spanish')).toBe('Te escribiré en español.');
  expect(await answerTo('pendentes')).toBe('No hay nada abierto.');

  const { rows } = await clerk.say('idioma');
  expect(titles(rows).join()).toBe(
    'English,Português,Español,हिन्दी,Bahasa Indonesia,Français,العربية',
  );
  expect((await clerk.tap(rows[1])).text).toBe('Vou escrever para você em português.');
  expect(await answerTo('pending')).toBe('Não há nada em aberto.');
});

test("an approver is asked in their own language, and the sender told in the sender's", async () => {
  const world = await startWorld({ shop: true });
  const [clerk, manager] = [
    await world.personWith('staff'),
    await world.personWith('manager', BRAZILIAN),
  ];
  await manager.say('oi');

  await clerk.sayAndConfirm('pay 1,234.50 to acme');
  const request = await manager.next(/pede a sua aprovação/);
  expect(request.text).toContain('pagar US$ 1.234,50 para ACME');
  await manager.confirm(request);

  expect(clerk.unread().at(-1)?.text).toContain('Paid $1,234.50 to ACME.');
});
