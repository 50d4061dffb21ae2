// GraphQL Yoga behind graphql-ws, joined as Yoga's page on subscriptions describes.
import { GraphQLError } from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import { createPubSub, createSchema, createYoga, filter, pipe } from 'graphql-yoga';
import { WebSocketServer } from 'ws';
import { rowsApi } from './rows.mjs';
import { HOST, PORT } from './setting.mjs';
import { defaultTopic, mayHear, topicsOf, userWith } from './topics.mjs';

const typeDefs = /* GraphQL */ `
  type Task {
    id: Int!
    name: String!
    kind: String!
    price: Int!
  }
  type Change {
    type: String!
    task: Task!
  }
  type Query {
    version: Int
  }
  type Subscription {
    change(kind: String, ids: [Int!]): Change!
  }
`;

const pubSub = createPubSub();

function subscribe(_root, { kind, ids }, { connectionParams, req }) {
  const query = new URLSearchParams(req.url.split('?')[1]);
  const user = userWith(connectionParams?.token ?? query.get('token'));
  const topics = ids?.map((id) => `id.${id}`) ?? [kind ? `kind.${kind}` : defaultTopic(user)];
  if (!topics.every((topic) => mayHear(user, topic))) throw new GraphQLError('Forbidden topic');
  return pipe(
    pubSub.subscribe('change'),
    filter(({ task }) => topicsOf(task).some((topic) => topics.includes(topic))),
  );
}

const resolvers = { Subscription: { change: { subscribe, resolve: (change) => change } } };
const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }), graphiql: false });

/** Runs an operation through Yoga's plugins, as one over HTTP would be. */
async function onSubscribe(context, _id, payload) {
  const { request: req, socket } = context.extra;
  const enveloped = yoga.getEnveloped({ ...context, req, socket, params: payload });
  const document = enveloped.parse(payload.query);
  const errors = enveloped.validate(enveloped.schema, document);
  if (errors.length) return errors;
  return {
    schema: enveloped.schema,
    document,
    operationName: payload.operationName,
    variableValues: payload.variables,
    contextValue: await enveloped.contextFactory(),
    rootValue: enveloped,
  };
}

const server = rowsApi((change) => pubSub.publish('change', change))
  .use(yoga.graphqlEndpoint, yoga)
  .listen(PORT, HOST);
useServer(
  {
    onConnect: ({ connectionParams: { token } = {} }) => !token || !!userWith(token),
    onSubscribe,
    execute: (args) => args.rootValue.execute(args),
    subscribe: (args) => args.rootValue.subscribe(args),
  },
  new WebSocketServer({ server, path: yoga.graphqlEndpoint }),
);
